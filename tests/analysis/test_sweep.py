from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsim import PanelsimError, load_panel
from panelsim.analysis.names import brief_labels, source_labels
from panelsim.analysis.sweep import sweep_panels
from panelsim.settings import SETTINGS

RGB, RGBW = load_panel("rgb"), load_panel("rgbw")


def names(variants):
    return [variant.name for variant in variants]


def test_every_combination_with_the_last_changing_fastest():
    variants = sweep_panels([RGBW], ["gain.clip_budget=0.1%, 500", "panel.bits=6,8,10"])
    found = [(each.panel.gain.clip_budget, each.panel.panel.bits) for each in variants]
    assert found == [(budget, bits) for budget in ("0.1%", 500) for bits in (6, 8, 10)]
    assert variants[0].name == "rgbw gain.clip_budget=0.1% panel.bits=6"


def test_commas_inside_lists_and_quotes_belong_to_the_value():
    variants = sweep_panels([RGBW], ["sequence.colors=[],[cyan,yellow]", "response.table='a,b.csv'"])
    assert [each.panel.sequence.colors for each in variants] == [(), ("cyan", "yellow")]
    assert variants[0].panel.response.table.endswith("a,b.csv")


def test_a_sweep_of_one_panel_and_a_repeated_value():
    variants = sweep_panels([RGBW, RGBW, RGBW], ["2:panel.bits=6,10,6"])
    assert names(variants) == ["rgbw #1", "rgbw panel.bits=6", "rgbw panel.bits=10", "rgbw #3"]
    assert brief_labels(variants) == ["rgbw - #1", "rgbw 6", "rgbw 10", "rgbw - #3"]


def test_panels_of_one_name_are_told_apart_by_what_is_not_swept():
    other = load_panel("rgbw", {"gain.clip_budget": "5%", "panel.bits": 10})
    variants = sweep_panels([RGBW, other], ["panel.bits=6"])
    assert names(variants) == [f"rgbw panel.bits=6 gain.clip_budget={budget}" for budget in ("1%", "5%")]
    assert names(sweep_panels([RGBW, other], ["2:panel.bits=6"])) == ["rgbw", "rgbw panel.bits=6"]


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        (["a/b/1.png", "a/b/2.png"], ["1.png", "2.png"]),
        (["a/b/1", "a/c/1"], ["b/1", "c/1"]),
        (["a/1", "demo"],) * 2,
    ],
)
def test_sources_lose_only_the_folders_that_they_share(sources, expected):
    assert [Path(label).as_posix() for label in source_labels(sources)] == expected


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["panel.bits"], "write it like"),
        (["panel.bits=,"], "write it like"),
        (["panel.bit=6"], "did you mean 'panel.bits'"),
        (["panel.bits=6,7"], "cannot be 7"),
        (["3:panel.bits=6"], "panels are 1 to 2"),
        (["name=a,b"], "not a setting"),
        (["panel.bits=6", "1:panel.bits=8"], "swept twice"),
        (
            [f"response.{key}_ms={','.join(map(str, range(30)))}" for key in ("rise", "fall")],
            "1800 combinations",
        ),
    ],
)
def test_mistakes(texts, message):
    with pytest.raises(PanelsimError, match=message):
        sweep_panels([RGB, RGBW], texts)


WORDS = st.sampled_from(
    ["1", "2", "8", "0.5", "1%", "true", "inf", "nan", "1e999", "[1,1,1]", "{a=1}", "auto", "[]"]
)
VALUES = st.lists(WORDS | st.text("[]{}\"',=:\\\n\0 1a", max_size=6) | st.text(max_size=4), max_size=3)
KEYS = st.sampled_from([*SETTINGS, "name", "panel", ""])
SWEEPS = st.builds("{}{}={}".format, st.sampled_from(["", "", "2:", "0:"]), KEYS, VALUES.map(",".join))


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.lists(SWEEPS | st.text(), min_size=1, max_size=2))
def test_any_text_gives_panels_or_one_line(texts):
    try:
        variants = sweep_panels([RGB, RGBW], texts)
    except PanelsimError as error:
        assert str(error) and "\n" not in str(error)
    else:
        assert {variant.number for variant in variants} == {1, 2}
        assert len(set(names(variants))) == len(variants)
