import pytest

from panelsim.pipeline.schedule import Schedule, Settling


def started(settling, has_memory):
    schedule = Schedule()
    schedule.settling, schedule.has_memory = settling, has_memory
    return schedule


def sides(schedule, refreshes):
    return [schedule.begin_refresh() and schedule.side for _ in range(refreshes)]


def test_the_state_textures_alternate_until_the_panel_has_settled():
    schedule = started(Settling(3, 4), has_memory=True)
    assert sides(schedule, 5) == [1, 0, 1, 1, 1]
    schedule.unsettle()
    assert sides(schedule, 6) == [0, 1, 0, 1, 1, 1]
    assert schedule.is_settled


@pytest.mark.parametrize(("has_memory", "expected"), [(True, [1, 0, 0]), (False, [1, 1, 1])])
def test_a_panel_that_starts_at_rest_still_takes_over_its_first_state(has_memory, expected):
    assert sides(started(Settling(1, 9), has_memory), 3) == expected


def test_a_settled_refresh_changes_no_pixel_and_owes_no_state():
    schedule = started(Settling(2, 2), has_memory=True)
    sides(schedule, 2)
    assert schedule.owes_state
    schedule.owes_state, revision = False, schedule.revision
    sides(schedule, 1)
    assert (schedule.owes_state, schedule.revision) == (False, revision)


def test_only_the_first_refresh_of_a_frame_is_new():
    schedule = started(Settling(), has_memory=False)
    moments = [schedule.begin_refresh() for _ in range(2)]
    for change in (schedule.unsettle, schedule.reset):
        change()
        moments.append(schedule.begin_refresh())
    assert [(refresh, is_new) for refresh, _, is_new in moments] == [
        (0, True),
        (1, False),
        (2, True),
        (0, True),
    ]
