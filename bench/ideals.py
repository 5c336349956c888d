"""Toric ideals, against 4ti2's `markov` on the matrix of the same Hilbert basis."""

from collections import Counter

from harness import Bench, Ratios, require

FIGURES = ["franklin:8", "semimagic-cube:3", "graph:dodecahedral", "symmetric:5", "star:7"]


def by_sum(relations: list[list[int]], sums: list[int]) -> Counter[int]:
    """How many relations have each sum in their positive part."""
    pairs = (zip(relation, sums, strict=True) for relation in relations)
    return Counter(sum(max(power, 0) * weight for power, weight in row) for row in pairs)


def ideal(bench: Bench) -> None:
    """`ideal` starts from the name and so also finds the basis, which `markov` is handed."""
    rows = []
    for figure in FIGURES:
        basis = bench.run_loshu("basis", figure).answer()
        sums = [int(weight) for weight, size in basis["by_sum"].items() for _ in range(size)]
        cells = list(zip(*basis["elements"], strict=True))
        lines = [f"{len(cells)} {len(sums)}", *(" ".join(map(str, cell)) for cell in cells)]
        (bench.folder / "elements.mat").write_text("\n".join(lines) + "\n")
        peer = bench.run_4ti2("markov", "elements")
        runs = []
        for arguments in (["ideal", figure], ["markov", "elements.mat"]):
            runs.append(bench.run_loshu(*arguments))
            if peer.output:
                found = by_sum(runs[-1].answer()["elements"], sums)
                require(found == by_sum(bench.read_4ti2("elements.mar"), sums), figure)
        rows.append((figure, runs, peer))
    for place, title in enumerate(["`ideal`", "`markov`, on the matrix of the basis"]):
        table = Ratios(title)
        for figure, runs, peer in rows:
            table.add(f"`{figure}`", runs[place], [peer])
        table.close()
