"""Things that tests need from outside the project. Where one is absent a test skips, saying why; in CI it fails."""

import os
import shutil
from pathlib import Path

import pytest

from tools.public_data import DATA

ROOT = Path(__file__).resolve().parents[2]


def missing(why):
    if os.environ.get("CI"):
        pytest.fail(f"{why} (mandatory in CI)", pytrace=False)
    pytest.skip(why)


def program(name):
    """The path of a program on PATH."""
    return shutil.which(name) or missing(f"`{name}` is not installed")


def public_data(relative=""):
    """A file or folder of the public data that is kept beside the project. Call it inside a test or fixture."""
    path = DATA / relative
    if not path.exists():
        missing(f"{path} is absent: docs/internals/measuring.md says where the public data comes from")
    return path
