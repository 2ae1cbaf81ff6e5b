import pytest

from panelsim.observer.short_names import short_names

BUDGETS = ["rgbw gain.clip_budget=0.5%", "rgbw gain.clip_budget=2.5%"]
GRID = [f"rgbw panel.bits={bits} gain.value={gain} (+1)" for bits in (6, 8) for gain in (1, 2)]


def within(letters, names):
    return short_names(names, lambda name: len(name) <= letters)


@pytest.mark.parametrize(
    ("names", "letters", "expected"),
    [
        (BUDGETS, 26, BUDGETS),
        (BUDGETS, 21, ["rgbw clip_budget=0.5%", "rgbw clip_budget=2.5%"]),
        (BUDGETS, 12, ["…budget=0.5%", "…budget=2.5%"]),
        (BUDGETS, 5, ["…0.5%", "…2.5%"]),
        (BUDGETS, 3, ["#1…", "#2…"]),
        (GRID, 8, ["rgbw 6 1", "rgbw 6 2", "rgbw 8 1", "rgbw 8 2"]),
        (["field-sequential", "rgb"], 6, ["field…", "rgb"]),
        (["prototype-a", "prototype-b"], 6, ["…a", "…b"]),
        (["everything #1", "everything #2"], 6, ["…#1", "…#2"]),
    ],
)
def test_what_differs_survives(names, letters, expected):
    assert within(letters, names) == expected


@pytest.mark.parametrize("names", [BUDGETS, GRID])
def test_names_stay_apart_in_any_room(names):
    for letters in range(40):
        short = within(letters, names)
        assert len(set(short)) == len(names)
        assert max(map(len, short)) <= max(letters, 3)
