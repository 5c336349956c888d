"""Tests that hold the command line against other people's libraries."""

import json
import subprocess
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


@pytest.fixture(scope="session")
def executable() -> str:
    command = ["cargo", "build", "--locked", "--bin", "loshu", "--message-format", "json"]
    built = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True)
    paths = (json.loads(line).get("executable") for line in built.stdout.splitlines())
    return str(next(path for path in paths if path))


@pytest.fixture
def loshu(executable: str, tmp_path: Path) -> Program:
    return Program(executable, tmp_path)
