#!/usr/bin/env python3
"""Times loshu beside the tool that each input file was written for.

A case is one line of JSON: `run` holds loshu's arguments, a command and then a path relative to
the case file, and `expect` holds keys of its answer. loshu's answer is checked against the case,
and so is the size or count that the peer reports. A case that the peer fails is left out of the
mean. loshu, 4ti2 and LattE are timed as whole processes. Normaliz runs as a library, and is given
the time of reading and computing plus that of starting an empty process.
"""

import argparse
import hashlib
import json
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import harness
from contest import FOUR_TI_TWO
from harness import HERE, Bench

# A peer's time above this many seconds is its method's, not that of starting a process.
NOTICEABLE = 0.1
FOUR_TI_TWO_INPUT = ["mat", "lat", "rel", "rhs", "sign", "lb", "ub", "cost"]

# A peer's seconds, and the size or count that it reports, if any.
Answer = tuple[float, int | None]


@dataclass
class Timing:
    run: str
    tool: str
    loshu: float
    # None if the peer failed. One that ran out of time has the time limit.
    peer: float | None
    is_right: bool


def first_number(file: Path) -> int:
    return int(file.read_text().split()[0])


def ask_4ti2(bench: Bench, question: str, path: Path) -> Answer:
    for ending in FOUR_TI_TWO_INPUT:
        if (file := Path(f"{str(path).removesuffix('.mat')}.{ending}")).is_file():
            shutil.copyfile(file, bench.folder / f"case.{ending}")
    has_constants = (bench.folder / "case.rhs").exists()
    program, ending = ("zsolve", "zhom") if has_constants else FOUR_TI_TWO[question]
    run = bench.run_4ti2(program, "case")
    return run.seconds, first_number(bench.folder / f"case.{ending}") if run.output else None


def ask_latte(bench: Bench, question: str, path: Path, has_vertices: bool) -> Answer:
    shutil.copyfile(path, bench.folder / "case")
    flags = {
        "--vrep": has_vertices,
        "--cdd": re.search(r"^\s*begin", path.read_text(errors="replace"), re.MULTILINE),
        "--ehrhart-series": question == "series",
    }
    command = [str(bench.tools / "count"), *(flag for flag in flags if flags[flag]), "case"]
    run = bench.time("LattE", command)
    if run.output and question == "series" and not (bench.folder / "case.rat").exists():
        raise RuntimeError("LattE wrote no series")
    if not run.output or question == "series":
        return run.seconds, None
    return run.seconds, first_number(bench.folder / "numOfLatticePoints")


def ask_normaliz(bench: Bench, question: str, path: Path) -> Answer:
    """A Hilbert basis takes the quicker of the default and the dual mode."""
    shutil.copyfile(path, bench.folder / "case.in")
    command = [bench.python, str(HERE / "normaliz_file_peer.py"), str(bench.threads), "case.in"]
    run = bench.time("Normaliz", [*command, question])
    if not run.output:
        return run.seconds, None
    seconds, number = run.answer()["seconds"], run.answer()["number"]
    if question == "basis":
        dual = bench.time("dual", [*command, question, "DualMode"], 1.5 * run.seconds)
        seconds = min(seconds, dual.answer()["seconds"]) if dual.output else seconds
    return seconds + bench.time("start", [shutil.which("true") or "true"]).seconds, number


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


def measure(bench: Bench, case: dict[str, Any], folder: Path) -> Timing:
    question, name, *flags = shlex.split(case["run"])
    path, expect = (folder / name).resolve(), case["expect"]
    try:
        run = bench.run_loshu(question, str(path), *flags)
        answer = run.answer() if run.output else None
    except RuntimeError:
        return Timing(case["run"], "", 0, None, False)
    is_right = answer is not None and all(agrees(key, expect[key], answer) for key in expect)
    tool = (
        {".in": "Normaliz", ".mat": "4ti2"}.get(path.suffix, "LattE") if path.is_file() else "4ti2"
    )
    try:
        if tool == "Normaliz":
            seconds, number = ask_normaliz(bench, question, path)
        elif tool == "4ti2":
            seconds, number = ask_4ti2(bench, question, path)
        else:
            seconds, number = ask_latte(bench, question, path, "latte-vrep" in flags)
    except (RuntimeError, FileNotFoundError, subprocess.CalledProcessError):
        return Timing(case["run"], tool, run.seconds, None, is_right)
    is_same = number is None or str(number) == str(expect.get("size", expect.get("count")))
    return Timing(case["run"], tool, run.seconds, seconds if is_same else None, is_right)


def report(timings: list[Timing]) -> bool:
    """Prints the geometric means and the five worst cases. True if loshu was always right."""
    compared = [(t.peer / t.loshu, t.peer, t) for t in timings if t.peer is not None and t.is_right]
    noticeable = [entry for entry in compared if entry[1] > NOTICEABLE]
    print(f"| tool | cases | times as fast | cases over {NOTICEABLE} s | times as fast |")
    print("| --- | --- | --- | --- | --- |")
    for tool in ["Normaliz", "4ti2", "LattE", "all"]:
        cells = [tool]
        for entries in (compared, noticeable):
            ratios = [ratio for ratio, _, t in entries if tool in (t.tool, "all")]
            cells += [
                str(len(ratios)),
                f"{statistics.geometric_mean(ratios):.2f}" if ratios else "",
            ]
        print(f"| {' | '.join(cells)} |")
    for title, entries in [("all cases", compared), (f"peer over {NOTICEABLE} s", noticeable)]:
        print(f"\n| five worst, {title} | loshu, s | peer, s | times as fast |")
        print("| --- | --- | --- | --- |")
        for ratio, peer, t in sorted(entries, key=lambda entry: entry[0])[:5]:
            print(f"| `{t.run}` | {t.loshu:.3g} | {peer:.3g} | {ratio:.2f} |")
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
    parser.add_argument("--loshu", type=Path, default=HERE.parent / "target/release/loshu")
    parser.add_argument("--peers", type=Path, default=HERE / "peers", help="the peers' folder")
    parser.add_argument("--only", default="", help="the cases whose arguments match")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--runs", type=int, default=3, help="the most runs of a quick case")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    parser.add_argument("--record", type=Path, help="write each case's times here, as JSON lines")
    arguments = parser.parse_args()
    harness.ENOUGH_RUNS = arguments.runs
    timings = []
    for case in map(json.loads, arguments.cases.read_text().splitlines()):
        if re.search(arguments.only, case["run"]) and "exit" not in case["expect"]:
            with tempfile.TemporaryDirectory() as scratch:
                paths = arguments.loshu.resolve(), arguments.peers.resolve(), Path(scratch)
                bench = Bench(*paths, arguments.threads, arguments.limit)
                bench.install_peers()
                timings.append(measure(bench, case, arguments.cases.parent))
    if arguments.record:
        arguments.record.write_text("".join(json.dumps(asdict(t)) + "\n" for t in timings))
    return 0 if report(timings) else 1


if __name__ == "__main__":
    sys.exit(main())
