"""Things that tests need from outside the project. Where one is absent a test skips, saying why; in CI it fails."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("MUSTANAD_SHARED", ROOT.parent / "shared"))


def missing(why):
    if os.environ.get("CI"):
        pytest.fail(f"{why} (mandatory in CI)", pytrace=False)
    pytest.skip(why)


def shared(relative):
    """A file or folder of the public data that is kept beside the project. Call it inside a test or fixture."""
    path = SHARED / relative
    if not path.exists():
        missing(f"../shared/{relative} is absent: the public data is not part of the project")
    return path


def program(name):
    """The path of a program on PATH."""
    return shutil.which(name) or missing(f"`{name}` is not installed")
