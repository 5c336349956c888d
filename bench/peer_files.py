"""Times loshu beside the tool that each input file was written for.

    python bench/peer_files.py CASES.jsonl [--tools DIR] [--only REGEX] [--record FILE]

A case is one line of JSON: `run` holds loshu's arguments, a command and then a path relative to
the case file, and `expect` holds keys of its answer. Both programs run as whole processes, on all
cores, and the best of a few runs counts. loshu's answer is checked against the case, and so is
the size or count that the peer reports. A case that the peer fails is left out of the mean.
"""

import argparse
import hashlib
import json
import math
import os
import re
import shlex
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

# A peer's time above this many seconds is its method's, not that of starting a process.
NOTICEABLE = 0.1
# Runs are repeated until they have taken this many seconds, or there are this many.
ENOUGH_SECONDS, ENOUGH_RUNS = 1.0, 5

NORMALIZ_GOALS = {
    "rays": [["--ExtremeRays"]],
    "facets": [["--SupportHyperplanes"]],
    "basis": [["--HilbertBasis"], ["--DualMode"]],
    "count": [["--NumberLatticePoints"]],
    "faces": [["--FVector"]],
    "series": [["--HilbertSeries", "--NoGradingDenom"]],
}
NORMALIZ_SIZES = {
    "rays": r"(\d+) extreme rays",
    "basis": r"(\d+) Hilbert basis elements",
    "count": r"(\d+) (?:lattice points in polytope|module generators)",
}
FOUR_TI_TWO = {
    "rays": ("rays", "ray"),
    "basis": ("hilbert", "hil"),
    "markov": ("markov", "mar"),
    "groebner": ("groebner", "gro"),
}
FOUR_TI_TWO_INPUT = ["mat", "lat", "rel", "rhs", "sign", "lb", "ub", "cost"]


@dataclass
class Peer:
    """How another tool is asked one question."""

    tool: str
    files: dict[str, Path]
    # The ways to ask. The quickest counts.
    commands: list[list[str]]
    output: str
    # Where in the output the size or count stands, if it is there.
    number: str | None


@dataclass
class Timing:
    run: str
    tool: str
    loshu: float
    # None if the peer failed. One that ran out of time has the time limit.
    peer: float | None
    is_right: bool


def peer_for(question: str, path: Path, flags: list[str]) -> Peer:
    stem = str(path).removesuffix(".mat")
    if path.suffix == ".mat" or not path.is_file():
        project = {f"case.{end}": Path(f"{stem}.{end}") for end in FOUR_TI_TWO_INPUT}
        files = {name: file for name, file in project.items() if file.is_file()}
        program, ending = ("zsolve", "zhom") if "case.rhs" in files else FOUR_TI_TWO[question]
        return Peer("4ti2", files, [[program, "-q", "case"]], f"case.{ending}", r"^(\d+)")
    text = path.read_text(errors="replace")
    if path.suffix == ".in":
        goals = NORMALIZ_GOALS[question]
        is_polyhedron = re.search(r"inhom_|vertices|offset|strict_|\bconstraints|dehomog", text)
        if question == "series" and is_polyhedron:
            goals = [*goals, ["--EhrhartSeries"]] if "constraints" in text else [["--EhrhartSeries"]]
        commands = [["normaliz", "--ignore", *goal, "case"] for goal in goals]
        is_polytope = re.search(r"^\s*polytope", text, re.MULTILINE) and question != "count"
        number = None if is_polytope else NORMALIZ_SIZES.get(question)
        return Peer("Normaliz", {"case.in": path}, commands, "case.out", number)
    command = ["count", *(["--vrep"] if "latte-vrep" in flags else [])]
    command += ["--cdd"] if re.search(r"^\s*begin", text, re.MULTILINE) else []
    if question == "series":
        return Peer("LattE", {"case": path}, [[*command, "--ehrhart-series", "case"]], "case.rat", None)
    return Peer("LattE", {"case": path}, [[*command, "case"]], "numOfLatticePoints", r"(\d+)")


def best_time(command: list[str], folder: Path, limit: float) -> tuple[float, int | None, bytes]:
    """The least seconds of a few runs, the exit code (None past the limit), and the output."""
    times: list[float] = []
    while len(times) < ENOUGH_RUNS and sum(times) < ENOUGH_SECONDS:
        start = time.perf_counter()
        with subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            # Waiting with a timeout polls, which would add to the short times.
            alarm = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
            alarm.start()
            output, _ = process.communicate()
            times.append(time.perf_counter() - start)
            alarm.cancel()
        if times[-1] >= limit:
            return limit, None, b""
    return min(times), process.returncode, output


def time_peer(peer: Peer, expect: dict[str, Any], limit: float) -> float | None:
    times: list[float] = []
    for command in peer.commands:
        with tempfile.TemporaryDirectory() as scratch:
            for name, file in peer.files.items():
                shutil.copyfile(file, Path(scratch, name))
            seconds, code, _ = best_time(command, Path(scratch), min([limit, *(t + 1 for t in times)]))
            output = Path(scratch, peer.output)
            is_answered = code == 0 and output.is_file()
            if is_answered and peer.number:
                found = re.search(peer.number, output.read_text())
                wanted = expect.get("size", expect.get("count"))
                is_answered = found is not None and found[1] == str(wanted)
            if is_answered or code is None:
                times.append(seconds)
    return min(times, default=None)


def as_text(value: Any) -> Any:
    """A number and its decimal string are the same answer."""
    if isinstance(value, dict):
        return {key: as_text(item) for key, item in value.items()}
    return [as_text(item) for item in value] if isinstance(value, list) else str(value)


def cleared(series: dict[str, Any], other: dict[str, Any]) -> dict[int, int]:
    """The terms of one numerator times the other denominator."""
    terms = {power: int(c) for power, c in enumerate(series["numerator"])}
    for k in map(int, other["denominator"]):
        shifted = {power + k: c for power, c in terms.items()}
        terms = {power: terms.get(power, 0) - shifted.get(power, 0) for power in terms | shifted}
    return {power: c for power, c in terms.items() if c}


def agrees(key: str, wanted: Any, answer: dict[str, Any]) -> bool:
    """A key that ends in # is a length, in ~ a list in any order, and in $ a digest of rows."""
    if key == "series":
        return cleared(answer, wanted) == cleared(wanted, answer)
    found = answer.get(key.rstrip("#~$"), [])
    if key.endswith("#"):
        found = len(found)
    elif key.endswith("~"):
        found, wanted = sorted(as_text(found)), sorted(as_text(wanted))
    elif key.endswith("$"):
        rows = "\n".join(" ".join(map(str, row)) for row in sorted(found))
        found = hashlib.sha256(rows.encode()).hexdigest()[:16]
    elif key == "terms":
        found = found[: len(wanted)]
    return bool(as_text(found) == as_text(wanted))


def measure(case: dict[str, Any], folder: Path, loshu: Path, limit: float) -> Timing:
    question, name, *flags = shlex.split(case["run"])
    seconds, code, output = best_time([str(loshu), question, name, *flags, "--json"], folder, limit)
    answer = json.loads(output) if code == 0 else None
    expect = case["expect"]
    is_right = answer is not None and all(agrees(key, expect[key], answer) for key in expect)
    peer = peer_for(question, folder / name, flags)
    return Timing(case["run"], peer.tool, seconds, time_peer(peer, expect, limit), is_right)


def report(timings: list[Timing]) -> bool:
    """Prints the means and the five worst cases. True if every answer of loshu's was right."""
    compared = [(t.peer / t.loshu, t.peer, t) for t in timings if t.peer is not None and t.is_right]
    print("| tool | cases | times as fast, geometric mean |\n| --- | --- | --- |")
    for tool in ["Normaliz", "4ti2", "LattE", "all"]:
        logarithms = [math.log(ratio) for ratio, _, t in compared if tool in (t.tool, "all")]
        if logarithms:
            print(f"| {tool} | {len(logarithms)} | {math.exp(statistics.mean(logarithms)):.1f} |")
    noticeable = [entry for entry in compared if entry[1] > NOTICEABLE]
    for title, entries in [("all cases", compared), (f"peer over {NOTICEABLE} s", noticeable)]:
        print(f"\n| five worst, {title} | loshu, s | peer, s | times as fast |")
        print("| --- | --- | --- | --- |")
        for ratio, peer, t in sorted(entries, key=lambda entry: entry[0])[:5]:
            print(f"| `{t.run}` | {t.loshu:.3f} | {peer:.3f} | {ratio:.2f} |")
    print()
    for t in timings:
        if not t.is_right:
            print(f"loshu is wrong or out of time: {t.run}")
        elif t.peer is None:
            print(f"{t.tool} gave no answer to compare: {t.run}")
    return all(t.is_right for t in timings)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cases", type=Path)
    parser.add_argument("--loshu", type=Path, default=Path("target/release/loshu"))
    parser.add_argument("--tools", type=Path, help="a folder of the peers' programs, before PATH")
    parser.add_argument("--only", default="", help="the cases whose arguments match")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    parser.add_argument("--record", type=Path, help="write each case's times here, as JSON lines")
    arguments = parser.parse_args()
    if arguments.tools:
        os.environ["PATH"] = f"{arguments.tools.resolve()}{os.pathsep}{os.environ['PATH']}"
    if missing := [name for name in ["normaliz", "hilbert", "count"] if not shutil.which(name)]:
        parser.error(f"not found: {', '.join(missing)}; see docs/peers.md")
    cases = [json.loads(line) for line in arguments.cases.read_text().splitlines()]
    timings = [
        measure(case, arguments.cases.parent, arguments.loshu.resolve(), arguments.limit)
        for case in cases
        if re.search(arguments.only, case["run"]) and "exit" not in case["expect"]
    ]
    if arguments.record:
        arguments.record.write_text("".join(json.dumps(asdict(t)) + "\n" for t in timings))
    return 0 if report(timings) else 1


if __name__ == "__main__":
    sys.exit(main())
