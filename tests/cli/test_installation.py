"""The product, installed away from the checkout."""

import re
import subprocess
import sys
import venv
import zipfile

import httpx
import pytest

from tests.support.needs import ROOT, missing, program
from tools.harness.catalogue import clean_environment


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """It gets only what the wheel itself asks for."""
    folder = tmp_path_factory.mktemp("installed")
    venv.create(folder, symlinks=True)
    return folder


def install(environment, source, *options):
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin" / "python", "install", "--no-compile"]
    run(*pip, "-c", ROOT / "constraints.txt", *options, source)


def demo_works(environment):
    command = [environment / "bin" / "mustanad", "demo", "--port", "0"]
    with subprocess.Popen(command, cwd=environment, stdout=subprocess.PIPE, text=True, env=clean_environment()) as demo:
        try:
            url = re.search(r"http://\S+", demo.stdout.readline())[0]
            with httpx.Client(base_url=url, trust_env=False, timeout=60, follow_redirects=True) as client:
                found = [
                    client.get("/v1/search", params={"q": q}).json()["results"] for q in ("طه حسين", "Taha Husayn")
                ]
                assert found[0][0]["id"] == found[1][0]["id"]
                assert client.get("/v1/proposals").json()["total"] > 0
                assert "Mustanad" in client.get("/").text
        finally:
            demo.terminate()
    assert demo.returncode == 0


def test_the_wheel_holds_only_our_own_top_level_packages(wheel):
    tops = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert all(top.startswith("mustanad") for top in tops)
    assert {"mustanad", "mustanad_contracts", "mustanad_search"} <= tops


def test_the_demo_works_from_the_wheel(environment, wheel):
    install(environment, wheel)
    demo_works(environment)


@pytest.mark.long
def test_the_demo_works_from_a_git_url(environment):
    program("git")
    if not (ROOT / ".git").exists():
        missing("this is no git checkout")
    source = f"git+{ROOT.as_uri()}"
    install(environment, source, *(["--force-reinstall", "--no-deps"] * (environment / "bin" / "mustanad").exists()))
    demo_works(environment)
