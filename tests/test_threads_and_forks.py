import multiprocessing
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import moderngl
import pytest

from panelsim import PanelsimError
from panelsim.gl.gpu import headless_gpu
from pictures import flat, simulator

INHERITED = []


def on_a_thread(work, *arguments):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(work, *arguments).result()


def shown(sim, level):
    sim.step(flat(level))
    return int(sim.codes().max())


def use_a_new_one():
    with simulator("rgb", flat(0)) as sim:
        return shown(sim, 7)


def use_the_inherited_one():
    with INHERITED[0] as sim:
        return shown(sim, 7)


def test_threads_run_their_own_simulators_side_by_side():
    in_step = threading.Barrier(2, timeout=60)

    def play(levels):
        with simulator("rgb", flat(0)) as sim:
            return [shown(sim, level) for level in levels if in_step.wait() >= 0]

    with ThreadPoolExecutor(1) as thread:
        theirs = thread.submit(play, range(10, 15))
        assert play(range(5)) == [0, 1, 2, 3, 4]
        assert theirs.result() == [10, 11, 12, 13, 14]


def test_another_thread_cannot_use_a_simulator_but_can_close_it():
    with simulator("rgb", flat(0)) as sim, simulator("rgb", flat(0)) as other:
        with pytest.raises(PanelsimError, match="make one in each thread"):
            on_a_thread(shown, sim, 1)
        assert shown(sim, 2) == 2
        texture = sim.pipeline.content.texture
        on_a_thread(sim.close)
        with pytest.raises(PanelsimError, match="closed"):
            shown(sim, 3)
        assert shown(other, 4) == 4
        assert isinstance(texture.mglo, moderngl.InvalidObject)


def test_a_thread_that_ends_takes_its_context_along():
    orphan, gpu = on_a_thread(lambda: (simulator("rgb", flat(0)), headless_gpu()))
    assert isinstance(gpu.context.mglo, moderngl.InvalidObject)
    with orphan, pytest.raises(PanelsimError, match="make one in each thread"):
        shown(orphan, 1)
    assert use_a_new_one() == 7


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="this system cannot fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("work", [use_a_new_one, use_the_inherited_one])
def test_a_forked_worker_is_told_to_spawn(work):
    with simulator("rgb", flat(0)) as sim:
        INHERITED[:] = [sim]
        shown(sim, 1)
        with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(PanelsimError, match="spawn"):
            pool.apply_async(work).get(60)
        assert shown(sim, 2) == 2


def test_a_simulator_cannot_be_sent_to_a_worker():
    with simulator("rgb", flat(0)) as sim, pytest.raises(PanelsimError, match="send its Panel"):
        pickle.dumps(sim)
