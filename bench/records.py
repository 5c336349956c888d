"""Computations that no peer finishes, in units of Normaliz's time for the series of magic:5."""

import json
import statistics
import subprocess
from dataclasses import replace

from harness import Bench, require

RUNS = ["series magic:6", "basis magic:6 --summary", "series semimagic:10"]
SHARDS = 64
ROUNDS = 4


def unit(bench: Bench) -> float:
    known = bench.folder / "unit.json"
    if known.exists():
        return float(json.loads(known.read_text()))
    bench.export("magic:5", "figure.in")
    return bench.run_normaliz("figure.in", "HilbertSeries").seconds


def records(bench: Bench) -> None:
    seconds = unit(bench)
    print(f"\n| run | s | MiB | in units of {seconds:.3g} s |\n| --- | --- | --- | --- |")
    for arguments in RUNS:
        run = bench.run_loshu(*arguments.split(), limit=10 * seconds)
        answer = run.answer()
        # Normaliz's size of the basis, and the numbers of 0/1 squares.
        require(answer.get("size") == 522347 or answer["terms"][1] in ("96", "3628800"), arguments)
        cells = f"{run.seconds:.3g} | {run.mebibytes:.0f} | {run.seconds / seconds:.2g}"
        print(f"| `{arguments}` | {cells} |", flush=True)


def scaling(bench: Bench) -> None:
    """Whole runs and shards take turns, and are averaged, as a machine's speed drifts."""
    question, once = ["series", "magic:6"], replace(bench, enough_seconds=1e-9)
    alone = replace(once, threads=1)
    parts = [f"{index}.part" for index in range(1, SHARDS + 1)]
    threaded, whole, times = 0.0, 0.0, [0.0] * SHARDS
    for _ in range(ROUNDS):
        threaded += once.run_loshu(*question).seconds
        run = alone.run_loshu(*question)
        whole += run.seconds
        expected = run.answer()
        for index, part in enumerate(parts):
            shard = ["--shard", f"{index + 1}/{SHARDS}", "-o", part]
            times[index] += alone.run_loshu(*question, *shard).seconds
    merged = subprocess.check_output([bench.loshu, "merge", "--json", *parts], cwd=bench.folder)
    require(json.loads(merged) == expected, "the merged shards")
    print("\n| `series magic:6` | ratio |\n| --- | --- |")
    print(f"| one thread over {bench.threads} | {whole / threaded:.2f} |")
    unevenness = max(times) / statistics.mean(times)
    print(f"| slowest of {SHARDS} shards over their mean | {unevenness:.2f} |")
    print(f"| all {SHARDS} shards over the whole run | {sum(times) / whole:.2f} |")
