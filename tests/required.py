"""Tools that a developer may lack, but CI may not."""

import os

import pytest


def require(found, name):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
