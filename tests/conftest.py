import os

import pytest
from hypothesis import HealthCheck, settings

from panelsim.cli import run

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--regenerate-screenshots", action="store_true", help="replace the reference images")


@pytest.fixture
def panelsim(tmp_path, monkeypatch, capfd):
    """Runs a command line in an empty folder, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capfd.readouterr()
        return run(
            [os.fspath(each) if isinstance(each, os.PathLike) else str(each) for each in arguments]
        ), *capfd.readouterr()

    return command
