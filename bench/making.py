"""Natural figures against CP-SAT, lists against Normaliz, and the long natural counts."""

import os

from harness import HERE, Bench, Ratios, require

NATURAL = ["magic:4", "pandiagonal:5", "star:8"]
LISTS = [("magic:5", 6), ("magic:5", 7), ("magic:5", 8)]
RECORDS = [
    ("franklin:8 --natural", 8_847_360),
    ("magic:5 --natural --up-to geometry", 275_305_224),
]
CP_SAT_SECONDS = 60.0
# Normaliz holds all points, and is not asked for more than the machine's memory would take.
NORMALIZ_BYTES_PER_ENTRY = 24


def natural(bench: Bench) -> None:
    """CP-SAT is told the sum, and its time leaves out starting Python and building the model."""
    table = Ratios("count --natural")
    for figure in NATURAL:
        bench.export(figure, "figure.mat")
        magic_sum = bench.run_loshu("construct", figure).answer()["sum"]
        ours = bench.run_loshu("count", figure, "--natural")
        command = [bench.python, str(HERE / "cpsat_peer.py"), str(magic_sum), "figure.mat"]
        peer = bench.time("CP-SAT", command, min(bench.limit, CP_SAT_SECONDS))
        if peer.output:
            peer.seconds = min(peer.seconds, peer.answer()["seconds"])
            require(peer.answer()["answer"] == int(ours.answer()["count"]), figure)
        table.add(figure, ours, [peer])
    table.close()


def write_polytope(bench: Bench, figure: str, magic_sum: int) -> int:
    """Writes the figures of one sum as `polytope.in`, and returns the number of cells."""
    bench.export(figure, "figure.mat")
    rows = [[*row[:-1], row[-1] * magic_sum] for row in bench.read_4ti2("figure.mat")]
    cells = len(rows[0]) - 1
    lines = [f"amb_space {cells}", f"inhom_equations {len(rows)}"]
    lines += [" ".join(map(str, row)) for row in rows]
    (bench.folder / "polytope.in").write_text("\n".join([*lines, "nonnegative", ""]))
    return cells


def listing(bench: Bench) -> None:
    """loshu writes every point as JSON to the null device. Normaliz only finds and keeps them."""
    table = Ratios("list")
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    for figure, magic_sum in LISTS:
        cells = write_polytope(bench, figure, magic_sum)
        question = ["list", figure, "--sum", str(magic_sum)]
        size = bench.run_loshu(*question, "--summary").answer()["size"]
        ours = bench.run_loshu(*question, "-o", os.devnull)
        fits = size * cells * NORMALIZ_BYTES_PER_ENTRY < memory
        modes = ["Projection", "LatticePoints"] if fits else ["Projection"]
        peer = bench.run_normaliz("polytope.in", "NumberLatticePoints", *modes)
        require(not peer.output or peer.answer()["answer"] == size, figure)
        peer.name = "Normaliz" if fits else "Normaliz, counting only: the list would not fit"
        table.add(f"{figure} --sum {magic_sum}", ours, [peer])
    table.close()


def records(bench: Bench) -> None:
    print("\n| count | answer | loshu, s | MiB |\n| --- | --- | --- | --- |", flush=True)
    for question, known in RECORDS:
        run = bench.run_loshu("count", *question.split(), limit=max(bench.limit, 600))
        require(int(run.answer()["count"]) == known, question)
        print(f"| {question} | {known} | {run.seconds:.3g} | {run.mebibytes:.0f} |", flush=True)
