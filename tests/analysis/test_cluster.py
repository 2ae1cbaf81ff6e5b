"""measure on Dask. One scheduler and two workers, started as the manual says, serve all tests."""

import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import psutil
import pytest

from panelsim import IncompleteError, load_panel, measure
from panelsim.analysis.running import cluster, local_cluster
from panelsim.analysis.running.ledger import Ledger
from panelsim.gl import drivers
from pictures import noise

MANUAL = (Path(__file__).parents[2] / "docs" / "cluster.md").read_text(encoding="utf-8")
MANUAL_ADDRESS = "tcp://10.0.0.5:8786"
PATIENCE_S = 120


def from_the_manual(pattern, address=MANUAL_ADDRESS):
    """The words of a command, for loopback and a free port."""
    line = re.search(rf"^ *({pattern}.*)", MANUAL, re.MULTILINE)[1].replace(MANUAL_ADDRESS, address)
    return shlex.split(re.sub(r"--host \S+", "--host 127.0.0.1", line).replace("--port 8786", "--port 0"))


def awaited(pattern, log):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := re.search(pattern, log.read_text(), re.DOTALL)):
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.05)
    return found


def listening_hosts(processes):
    sockets = (each for process in processes for each in process.net_connections())
    return [each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN]


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    log = folder / "log"

    def start(words):
        assert "--host" in words and "--dashboard-address" in words  # or Dask listens on every interface
        with log.open("ab") as file:
            environment = {**os.environ, "TMPDIR": str(folder)}
            process = psutil.Popen([sys.executable, "-m", *words], cwd=folder, env=environment, stderr=file)
        cleanup.callback(end, process)
        return process

    def end(process):
        for each in [*process.children(recursive=True), process][::-1]:
            with suppress(psutil.NoSuchProcess):
                each.kill()
        process.wait()

    with ExitStack() as cleanup:
        scheduler = start(from_the_manual("dask scheduler"))
        address = awaited(r"Scheduler at: +(tcp://127.0.0.1:\d+)\n", log)[1]
        nannies = start([*from_the_manual("dask worker", address), "--nworkers", "2"])
        awaited("Registered to.*Registered to", log)
        assert set(listening_hosts([scheduler, nannies, *nannies.children()])) == {"127.0.0.1"}
        yield SimpleNamespace(address=address, nannies=nannies, log=log)


def before_the_first_task(monkeypatch, action):
    run, pending = cluster.Cluster.run, [action]

    def hooked(*arguments):
        while pending:
            pending.pop()()
        return run(*arguments)

    monkeypatch.setattr(cluster.Cluster, "run", hooked)


def in_mid_run(monkeypatch, action):
    """When the first source's figures arrive."""
    enter, pending = Ledger.enter, [action]

    def hooked(ledger, outcome, source):
        while pending and source is not None:
            pending.pop()()
        enter(ledger, outcome, source)

    monkeypatch.setattr(Ledger, "enter", hooked)


def one_line(panelsim, *options):
    status, out, err = panelsim("measure", "clips", "-p", "rgb", *options)
    assert (status, out, err.count("\n")) == (1, "", 1), err
    return err


def test_all_outputs_are_those_of_one_process_and_files_travel(dask, clips, own_files, outputs, monkeypatch):
    stack = np.stack([noise((16, 8), seed) for seed in range(3)])
    study = {
        "sources": ["clips/b.npy", "pattern:box", stack[0], stack],
        "panels": [load_panel("rgbw", own_files), "rgb"],
        "sweeps": {"1:panel.refresh_hz": [50, 120]},
        "reference": load_panel("rgb", {"backlight.nits": 300, "panel.refresh_hz": 144}),
        "size": (16, 8),
        "frames": 6,
    }
    expected = outputs(**study)
    assert expected["warnings"]
    monkeypatch.setattr(cluster, "PANELS_PER_TASK", 2)
    before_the_first_task(monkeypatch, lambda: shutil.rmtree("own"))
    assert outputs(**study, scheduler=dask.address) == expected


def test_given_codes_travel(dask, clips, panelsim, monkeypatch):
    assert panelsim("drive", "clips/b.npy", "-p", "rgb", "-o", "codes.npz")[0] == 0
    study = {"sources": "clips/a.npy", "panels": "rgb", "settings": {"controller.codes": "codes.npz"}}
    expected = measure(**study)
    assert expected["panels"][0]["delta_e_mean"] > 0.1
    before_the_first_task(monkeypatch, Path("codes.npz").unlink)
    assert measure(**study, scheduler=dask.address) == expected


def test_an_unreadable_file_loses_nothing_else(dask, clips):
    Path("clips/b.png").write_text("no picture")
    found = []
    for options in {}, {"scheduler": dask.address}:
        with pytest.raises(IncompleteError, match=r"1 of 4 sources: 'clips/b\.png'") as raised:
            measure(clips, "rgb", **options)
        found.append(raised.value.figures)
    assert found[0] == found[1]


def test_a_source_that_a_worker_cannot_see(dask, clips, panelsim, monkeypatch):
    before_the_first_task(monkeypatch, Path("clips/b.npy").unlink)
    assert "cannot see 'clips/b.npy'" in one_line(panelsim, "--scheduler", dask.address)


def test_a_worker_with_other_software(dask, clips, panelsim, monkeypatch):
    monkeypatch.setattr(cluster, "code_digest", lambda: "edited")
    assert "has other code under the name panelsim" in one_line(panelsim, "--scheduler", dask.address)
    monkeypatch.setattr(cluster, "version", lambda _: "99")
    message = one_line(panelsim, "--scheduler", dask.address, "--cache", "kept")
    assert re.search(r"has panelsim [\d.]+; install this machine's panelsim 99", message)
    monkeypatch.setattr("distributed.versions.get_system_info", lambda: {"python": "3.99.0"})
    assert "and this is 3.99" in one_line(panelsim, "--scheduler", dask.address)


def test_a_killed_worker_changes_nothing(dask, clips, save, panelsim, monkeypatch):
    for number in range(8):
        save([noise((16, 8), seed) for seed in range(number, number + 10)], f"clips/more{number}")
    command = from_the_manual("panelsim measure.*--scheduler", dask.address)[1:]
    expected = panelsim(*command[: command.index("--cache")], "--json")
    worker = next(each for each in dask.nannies.children() if "spawn_main" in " ".join(each.cmdline()))
    in_mid_run(monkeypatch, worker.kill)
    assert panelsim(*command, "--json") == expected
    assert expected[0] == 0 and awaited(f"{worker.pid} was killed", dask.log)


def test_jobs_stay_on_loopback_and_start_only_for_what_is_missing(clips, panelsim, monkeypatch):
    us, workers, listening = psutil.Process(), [], []
    earlier = us.children()

    def look_and_kill():
        workers.extend(each for each in us.children() if each not in earlier)
        listening.extend(listening_hosts([us, *workers]))
        workers[0].kill()

    command = from_the_manual("panelsim measure.*--jobs")[1:]
    expected = panelsim(*command[: command.index("--cache")], *command[-2:]), Path(command[-1]).read_text()
    in_mid_run(monkeypatch, look_and_kill)
    assert (panelsim(*command), Path(command[-1]).read_text()) == expected
    assert set(listening) == {"127.0.0.1"} and len(listening) <= 1 + len(workers) == 3  # so there is no HTTP
    assert set(us.children()) <= set(earlier)

    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("a worker was started"))
    assert (panelsim(*command), Path(command[-1]).read_text()) == expected


def test_workers_take_the_gpus_in_turn(monkeypatch):
    contexts = [
        SimpleNamespace(info={"GL_RENDERER": name}, release=lambda: None) for name in ("A", "llvmpipe", "B")
    ]
    ours = local_cluster.this_maker()
    monkeypatch.setattr(drivers, "egl_contexts", lambda _: enumerate(contexts))
    monkeypatch.setattr(
        local_cluster, "Gpu", lambda context: SimpleNamespace(driver=context.info["GL_RENDERER"], tuning="")
    )
    gpus = local_cluster._find_gpus(ours)
    assert {device: maker.driver for device, maker in gpus.items()} == {0: "A", 2: "B"}
    environments = [local_cluster.worker_environment(number, 3, list(gpus), {}) for number in range(3)]
    assert [each[drivers.DEVICE_VARIABLE] for each in environments] == ["0", "2", "0"]
    assert drivers.DEVICE_VARIABLE not in local_cluster.worker_environment(0, 3, [], {})


def test_an_unreachable_scheduler(clips, panelsim, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_S", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert f"no Dask scheduler answers at {address}" in one_line(panelsim, "--scheduler", address)


def test_missing_dask(clips, panelsim, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "panelsim[cluster]" in one_line(panelsim, "--jobs", 2)
