"""Series, Hilbert bases and rays, against Normaliz and 4ti2."""

import json
import random
from typing import Any

from harness import Bench, Ratios, Run, require

SERIES = ["magic:5", "semimagic:5", "symmetric:6", "pandiagonal-symmetric:6"]
SERIES += ["magic-hypercube:3,4", "franklin:8"]
BASES = ["magic:5", "symmetric:7", "symmetric:8", "pandiagonal-symmetric:6"]
BASES += ["graph:icosahedral", "magic-hypercube:3,4"]


def times_binomials(numerator: list[Any], exponents: list[int]) -> dict[int, int]:
    terms = dict(enumerate(map(int, numerator)))
    for k in exponents:
        shifted = {power + k: c for power, c in terms.items()}
        terms = {power: terms.get(power, 0) - shifted.get(power, 0) for power in terms | shifted}
    return {power: c for power, c in terms.items() if c}


def shuffled_rules(bench: Bench) -> tuple[str, list[int]]:
    """The exported 4ti2 project as a rules file with its cells shuffled, and their order there."""
    rows = bench.read_4ti2("figure.mat")
    order = list(range(len(rows[0]) - 1))
    random.Random(0).shuffle(order)
    random.Random(0).shuffle(rows)
    lines = [f"x{cell} >= 0" for cell in order]
    for row in rows:
        terms = " ".join(f"{row[cell]:+} x{cell}" for cell in order if row[cell])
        lines.append(f"{terms} = {-row[-1]} s")
    (bench.folder / "shuffled.rules").write_text("\n".join(lines) + "\n")
    return "shuffled.rules", order


def export(bench: Bench, figure: str) -> None:
    bench.export(figure, "figure.in")
    bench.export(figure, "figure.mat")


def series(bench: Bench) -> None:
    rows = []
    for figure in SERIES:
        export(bench, figure)
        peer = bench.run_normaliz("figure.in", "HilbertSeries")
        runs = []
        for source in (figure, shuffled_rules(bench)[0]):
            runs.append(bench.run_loshu("series", source))
            if peer.output:
                ours, (numerator, denominator, _) = runs[-1].answer(), peer.answer()["answer"]
                left = times_binomials(ours["numerator"], denominator)
                require(left == times_binomials(numerator, ours["denominator"]), figure)
        if figure == "magic:5":
            (bench.folder / "unit.json").write_text(json.dumps(peer.seconds))
        rows.append((figure, runs, [peer]))
    show("series", rows)


def elements(bench: Bench, question: str, figures: list[str]) -> None:
    rows = []
    for figure in figures:
        export(bench, figure)
        ours = bench.run_loshu(question, figure)
        expected = sorted(ours.answer()["elements"])
        rules, order = shuffled_rules(bench)
        shuffled = bench.run_loshu(question, rules)
        reordered = sorted([row[cell] for cell in order] for row in expected)
        require(sorted(shuffled.answer()["elements"]) == reordered, f"{figure}, shuffled")
        peers: list[Run] = []
        for run, found in peer_answers(bench, question, peers):
            require(not run.output or sorted(row[:-1] for row in found) == expected, figure)
        rows.append((figure, [ours, shuffled], peers))
    show(question, rows)


def peer_answers(bench: Bench, question: str, peers: list[Run]) -> list[tuple[Run, Any]]:
    """Each mode of each peer gets as long as the fastest so far took, and a little more."""

    def limit() -> float:
        return min([bench.limit, *(run.seconds + 1 for run in peers)])

    def normaliz(goal: str, *modes: str) -> tuple[Run, Any]:
        peers.append(bench.run_normaliz("figure.in", goal, *modes, limit=limit()))
        return peers[-1], peers[-1].output and peers[-1].answer()["answer"]

    def four_ti_two(program: str, ending: str) -> tuple[Run, Any]:
        peers.append(bench.run_4ti2(program, "figure", limit()))
        return peers[-1], peers[-1].output and bench.read_4ti2(f"figure.{ending}")

    if question == "rays":
        return [four_ti_two("rays", "ray"), normaliz("ExtremeRays")]
    dual = normaliz("HilbertBasis", "DualMode")
    return [dual, normaliz("HilbertBasis"), four_ti_two("hilbert", "hil")]


def show(question: str, rows: list[tuple[str, list[Run], list[Run]]]) -> None:
    for place, title in enumerate([f"`{question}`", f"`{question}`, as shuffled rules"]):
        table = Ratios(title)
        for figure, runs, peers in rows:
            table.add(f"`{figure}`", runs[place], peers)
        table.close()


def basis(bench: Bench) -> None:
    elements(bench, "basis", BASES)


def rays(bench: Bench) -> None:
    elements(bench, "rays", ["magic:6"])
