"""The clock, the flash guard and the player, with the time made up."""

import time

import pytest

from panelsim.window.playing.clock import Clock
from panelsim.window.playing.flash_guard import FlashGuard
from window.desktop import PATIENCE


def advance(bench, now, until=None):
    """Stay at one moment until the decoder has caught up."""
    deadline = time.monotonic() + PATIENCE
    bench.advance(now)
    while not (until() if until else not bench.player.is_busy):
        assert time.monotonic() < deadline
        time.sleep(0.001)
        bench.advance(now)


def frame_on_show(bench):
    return bench.panel_list.simulator.content()[0, 0, 0] // 2


def test_the_clock_keeps_fractions_and_forgives_a_long_stall():
    clock, total = Clock(), 0
    for tick in range(145):  # a second on a 144 Hz monitor
        total += (due := clock.due(tick / 144 + 1e-9 * tick, 60))
        clock.spend(due)
    assert total == 60
    assert clock.due(100, 60) == 60


def test_the_guard_counts_from_when_a_change_was_seen():
    guard = FlashGuard(2)
    guard.shut(10.0)
    guard.presented(10.4)
    guard.request(min)
    guard.request(max)
    assert guard.release(10.8) == []
    assert guard.release(10.9) == [min, max]


def test_changes_wait_only_around_slow_motion(workbench, red):
    bench = workbench(red, "led6")

    def ask(mode, now):
        bench.guard.request(lambda: bench.set_mode(mode))
        bench.make_changes(now)
        return bench.mode == mode

    assert ask("clipping", 0.0) and ask("subframes", 0.01)
    assert not ask("perceived", 0.4) and ask("perceived", 0.6)
    assert not ask("subframes", 0.7)


def test_a_slow_machine_drops_refreshes_and_keeps_the_speed(workbench, clip):
    bench = workbench(clip)
    bench.advance(0.0)
    for tenths in range(1, 11):
        advance(bench, tenths / 10 + 1e-6, lambda last=6 * tenths: bench.player.position == last)
    assert frame_on_show(bench) == 60
    assert bench.player.dropped > 0


def test_a_fast_machine_drops_none_and_loops(workbench, clip):
    bench = workbench(clip, size=(320, 180))
    bench.advance(0.0)
    for tick in range(1, 125):
        advance(bench, tick / 60 + 1e-6, lambda tick=tick: bench.player.passed == tick + 1)
    assert (frame_on_show(bench), bench.player.dropped) == (4, 0)


def test_frames_is_never_overshot(workbench, red):
    bench = workbench(red, frames=7, scroll=True)
    for now in (0.0, 0.9):
        bench.advance(now)
    assert bench.is_finished and bench.player.passed == 7


@pytest.mark.parametrize(("wanted", "reached"), [(50, 50), (3, 3), (-1, 0), (500, 119)])
def test_seeking(workbench, clip, wanted, reached):
    bench = workbench(clip)
    bench.player.toggle_pause()
    bench.seek(wanted)
    advance(bench, 0.0)
    assert frame_on_show(bench) == bench.player.position == reached


def test_a_step_back_shows_what_playing_did(workbench, clip):
    bench = workbench(clip, "slow-lcd")

    def step(direction):
        bench.step_refresh(direction)
        advance(bench, 0.0)
        return bench.panel_list.simulator.image()

    played = [step(1) for _ in range(30)]
    assert (step(-1) == played[-2]).all()


def test_another_refresh_rate_keeps_the_moment(workbench, clip):
    bench = workbench(clip)
    bench.player.toggle_pause()
    bench.seek(40)
    bench.panel_list.edit({"panel.refresh_hz": 120})
    advance(bench, 0.0)
    assert (bench.player.position, frame_on_show(bench)) == (80, 40)


def test_subframes_step_into_the_next_refresh_and_back(workbench, clip):
    bench, visited = workbench(clip, "field-sequential", mode="subframes"), []
    for direction in (1, 1, 1, -1):
        bench.step_subframe(direction)
        advance(bench, 0.0)
        visited.append((frame_on_show(bench), bench.views()[0].subframe))
    assert visited == [(0, 1), (0, 2), (1, 0), (0, 2)]


def test_slow_motion_opens_on_a_settled_still(workbench):
    bench = workbench("pattern:hue", "led6", size=(64, 36), mode="subframes")
    bench.advance(0.0)
    assert min(bench.panel_list.simulator.dimming) > 0
