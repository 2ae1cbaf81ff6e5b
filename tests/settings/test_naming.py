import pytest

from panelsim.settings import load_panel, load_panels, preset_names, with_settings
from panelsim.settings.naming import distinct_names


@pytest.mark.parametrize(
    ("count", "assignments", "expected"),
    [
        (1, ["panel.bits=6"], [""]),
        (2, [], [" #1", " #2"]),
        (2, ["backlight.nits=500", "2:panel.bits=6"], [" panel.bits=8", " panel.bits=6"]),
        (2, ["2:backlight.nits=500"], [" backlight.nits=200", " backlight.nits=500"]),
        (3, ["2:panel.bits=6"], [" panel.bits=8 #1", " panel.bits=6", " panel.bits=8 #3"]),
        (2, ["2:overdrive.table=some/deep/od.csv"], [" overdrive.table=off", " overdrive.table=od.csv"]),
        (
            2,
            ["1:overdrive.table=x/a/od.csv", "2:overdrive.table=x/b/od.csv"],
            [" overdrive.table=a/od.csv", " overdrive.table=b/od.csv"],
        ),
    ],
)
def test_panels_of_one_name_are_named_by_what_differs(count, assignments, expected):
    assert distinct_names(load_panels(["rgbw"] * count, assignments)) == ["rgbw" + end for end in expected]


def test_names_stay_short_and_distinct_whatever_differs():
    panels = [with_settings(load_panel(name), {"name": "mine"}) for name in preset_names()]
    panels += [with_settings(panels[0], {"overdrive.table": f"{'x' * 60}{n}{'x' * 60}.csv"}) for n in (1, 2)]
    names = distinct_names(panels)
    assert len(set(names)) == len(panels)
    assert max(map(len, names)) < 100
