"""Tests of the Python package, and of the command line against other people's libraries."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).parents[2]


@dataclass
class Program:
    """The built program, running in an empty folder."""

    path: str
    folder: Path

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [self.path, *arguments]
        return subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")

    def text(self, *arguments: str) -> str:
        done = self.run(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def json(self, *arguments: str) -> Any:
        return json.loads(self.text(*arguments, "--json"))


BUILT: dict[str, str] = {}


def build(*selection: str) -> None:
    """Notes the file of each kind of target in `BUILT`."""
    command = ["cargo", "build", "--locked", *selection, "--message-format", "json"]
    environment = {**os.environ, "PYO3_BUILD_EXTENSION_MODULE": "1"}
    lines = subprocess.check_output(command, cwd=ROOT, env=environment, text=True).splitlines()
    artifacts = [message for message in map(json.loads, lines) if "filenames" in message]
    BUILT.update(
        {artifact["target"]["kind"][0]: artifact["filenames"][0] for artifact in artifacts}
    )


def pytest_pycollect_makemodule(module_path: Path) -> None:
    """Puts the extension module into the package, before a test imports it.

    Building the whole workspace, as `scripts/test` does, compiles the library no second time.
    """
    if module_path.name.startswith("test_package") and not BUILT:
        build("--workspace")
        package = ROOT / "python" / "loshu"
        module = package / ("_core.pyd" if os.name == "nt" else "_core.abi3.so")
        module.unlink(missing_ok=True)
        shutil.copy(BUILT["cdylib"], module)
        sys.path.insert(0, str(package.parent))
        os.environ["PYTHONPATH"] = str(package.parent)


@pytest.fixture(scope="session")
def executable() -> str:
    if not BUILT:
        build("--bin", "loshu")
    return BUILT["bin"]


@pytest.fixture
def loshu(executable: str, tmp_path: Path) -> Program:
    return Program(executable, tmp_path)
