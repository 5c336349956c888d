"""A call from Python against the command line."""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ENOUGH_RUNS, HERE, Bench, require

# The two take turns, as a machine's speed drifts.
TURNS = 5
# Each question, and what of its answer is compared, in Python and in JSON.
QUESTIONS = [
    ("series", "magic:5", "list(map(str, found.terms()))", "terms"),
    ("basis", "symmetric:8", "found.tolist()", "elements"),
]

# Prints the least time of some calls, each on a new figure, and whether the answer is the file's.
SCRIPT = """
import json, sys, time, loshu
times = []
while not times or len(times) < {runs} and sum(times) < {seconds}:
    start = time.perf_counter()
    found = loshu.Figure({figure!r}).{question}(threads={threads})
    times.append(time.perf_counter() - start)
print(min(times), {ours} == json.load(open(sys.argv[1]))[{key!r}])
"""


def install(folder: Path) -> str:
    """A new environment with the package, built as a user's pip builds it."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    python = str(folder / "bin" / "python")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, HERE.parent], check=True)
    return python


def compare(bench: Bench, python: str) -> None:
    """The command is timed as a whole process, and the call without starting Python."""
    print("\n| question | command line, s | call from Python, s | ratio |")
    print("| --- | --- | --- | --- |", flush=True)
    for question, figure, ours, key in QUESTIONS:
        script = SCRIPT.format(
            runs=ENOUGH_RUNS,
            seconds=bench.enough_seconds,
            figure=figure,
            question=question,
            threads=bench.threads,
            ours=ours,
            key=key,
        )
        command, call = math.inf, math.inf
        for _ in range(TURNS):
            run = bench.run_loshu(question, figure)
            report = subprocess.check_output([python, "-c", script, str(run.output)], text=True)
            seconds, agree = report.split()
            require(agree == "True", f"{question} {figure}")
            command, call = min(command, run.seconds), min(call, float(seconds))
        cells = [f"`{question} {figure}`", f"{command:.3g}", f"{call:.3g}", f"{call / command:.2f}"]
        print(f"| {' | '.join(cells)} |", flush=True)


def calls(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        compare(bench, install(Path(folder)))
