"""Face lattices against Normaliz, and the questions that no peer answers."""

from harness import Bench, Ratios, require, rounded

FACES = ["semimagic:5", "semimagic-cube:3", "symmetric:6", "graph:K7"]
RAYS = ["magic:6", "semimagic:7", "graph:K9"]
BASES = ["magic:5", "symmetric:8", "graph:icosahedral", "pandiagonal-symmetric:6", "graph:K8"]
# Each question with a key of its answer, and the known value.
ALONE = [
    ("symmetry franklin:8", "order", "32768"),
    ("symmetry franklin:16", "order", "14089640214528"),
    ("basis magic:5 --up-to symmetry --summary", "size", 187),
    ("count graph:K8 --sum 3 --up-to geometry", "count", "32"),
]


def faces(bench: Bench) -> None:
    table = Ratios("`faces`")
    for figure in FACES:
        bench.export(figure, "figure.in")
        ours, peer = bench.run_loshu("faces", figure), bench.run_normaliz("figure.in", "FVector")
        # Normaliz also counts the empty face and the whole polytope.
        agree = not peer.output or peer.answer()["answer"][1:-1] == ours.answer()["f_vector"]
        require(agree, figure)
        table.add(f"`{figure}`", ours, [peer])
    table.close()


def symmetry(bench: Bench) -> None:
    print("\n| question | loshu, s | MiB |\n| --- | --- | --- |")
    for question, key, expected in ALONE:
        run = bench.run_loshu(*question.split())
        require(run.answer()[key] == expected, question)
        print(f"| `{question}` | {run.seconds:.3g} | {run.mebibytes:.0f} |", flush=True)
    # `--verify` finds the rays a second time, without the group.
    print("\n| `rays` | with the group, s | with and then without it, s |\n| --- | --- | --- |")
    for figure in RAYS:
        runs = [bench.run_loshu("rays", figure, "--summary", *more) for more in ([], ["--verify"])]
        times = " | ".join(f"{'' if run.output else '> '}{run.seconds:.3g}" for run in runs)
        print(f"| `{figure}` | {times} |", flush=True)
    print("\n| `basis` | `cuts`, s | `plain-cuts`, s | gain |\n| --- | --- | --- | --- |")
    for figure in BASES:
        grouped = bench.run_loshu("basis", figure, "--summary", "--method", "cuts")
        expected = grouped.answer()
        plain = bench.run_loshu("basis", figure, "--summary", "--method", "plain-cuts")
        require(plain.answer() == expected, figure)
        gain = rounded(plain.seconds / grouped.seconds)
        print(f"| `{figure}` | {grouped.seconds:.3g} | {plain.seconds:.3g} | {gain} |", flush=True)
