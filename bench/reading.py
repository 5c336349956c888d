"""How the time and memory for reading a file grow when it is ten times as large."""

import json
from collections.abc import Callable

from harness import Bench

# The number of entries in the smaller file.
ENTRIES = 100_000


def square(entries: int) -> list[list[str]]:
    """A Latin square with about so many entries."""
    order = round(entries**0.5)
    return [[str((i + j) % order) for j in range(order)] for i in range(order)]


def grid(entries: int, between: str, end: str = "") -> str:
    return "".join(f"{between.join(row)}{end}\n" for row in square(entries))


def cycle(edges: int, line: str) -> str:
    return "".join(line.format(v, (v + 1) % edges) for v in range(edges))


def graphml(edges: int) -> str:
    body = cycle(edges, '<node id="{0}"/><edge source="{0}" target="{1}"/>\n')
    return f'<graphml><graph edgedefault="undirected">\n{body}</graph></graphml>\n'


def matrix(entries: int) -> str:
    return "".join(f"{row + 1} 1 2 3 4 5 6 7 8 9\n" for row in range(entries // 10))


CHECK = "check {file} --as semimagic:{order}"
LABELS = "check ones.txt --as graph:{file}"
EXPORT = "export {file} -o copy.in"
# Each file's name, a command that does little but read it, and its text.
FILES: list[tuple[str, str, Callable[[int], str]]] = [
    ("grid.txt", CHECK, lambda n: grid(n, " ")),
    ("grid.csv", CHECK, lambda n: grid(n, ",")),
    ("grid.tex", CHECK, lambda n: grid(n, " & ", r" \\")),
    ("grid.json", CHECK, lambda n: json.dumps([list(map(int, row)) for row in square(n)])),
    ("edges.txt", LABELS, lambda n: cycle(n, "v{} v{}\n")),
    ("graph.dot", LABELS, lambda n: "graph {\n" + cycle(n, "v{} -- v{};\n") + "}\n"),
    ("graph.graphml", LABELS, graphml),
    ("cone.in", EXPORT, lambda n: f"amb_space 10\ninequalities {n // 10}\n{matrix(n)}"),
    ("cone.mat", EXPORT, lambda n: f"{n // 10} 10\n{matrix(n)}"),
    ("cone.latte", EXPORT, lambda n: f"{n // 10} 10\n{matrix(n)}"),
    ("cone.ine", EXPORT, lambda n: f"begin\n{n // 10} 10 integer\n{matrix(n)}end\n"),
]


def growth(bench: Bench) -> None:
    print("\n| file | s | MiB | ten times the entries, s | MiB |\n| --- | --- | --- | --- | --- |")
    for name, command, text in FILES:
        cells = []
        for entries in (ENTRIES, 10 * ENTRIES):
            (bench.folder / name).write_text(text(entries))
            (bench.folder / "ones.txt").write_text("1 " * entries)
            arguments = command.format(file=name, order=round(entries**0.5)).split()
            run = bench.time("loshu", [str(bench.loshu), *arguments])
            cells += [f"{run.seconds:.3g}", f"{run.mebibytes:.0f}"]
        print(f"| `{name}` | {' | '.join(cells)} |", flush=True)
