"""One question about one cone, put to loshu and to every peer and mode that can answer it.

All are timed as whole programs that read a file and write their whole answer.
"""

import hashlib
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from operator import mul
from pathlib import Path
from typing import Any

import families
from families import Cone, Rows, unit
from harness import Bench, Run

# For each question, Normaliz's goal and the heading of the rows that it prints.
GOALS = {
    "facets": ("SupportHyperplanes", "support hyperplanes"),
    "rays": ("ExtremeRays", "extreme rays"),
    "basis": ("HilbertBasis", ".*Hilbert basis elements.*"),
    "series": ("HilbertSeries", ""),
    "volume": ("Multiplicity", ""),
}
MODES = {
    "basis": ["", "DualMode", "ExploitAutomsVectors"],
    "volume": ["", "SignedDec", "Descent", "Descent ExploitIsosMult"],
}
# For each question, the program of 4ti2 and the ending of its answer.
FOUR_TI_TWO = {
    "facets": ("rays", "ray"),
    "rays": ("rays", "ray"),
    "basis": ("hilbert", "hil"),
    "markov": ("markov", "mar"),
    "groebner": ("groebner", "gro"),
}
# With larger entries 4ti2's `rays` overflows 64 bits.
SMALL_ENTRY = 3
# Series are compared by their values at a point, modulo a prime.
POINT, PRIME = 3**70, 2**127 - 1


@dataclass
class Peer:
    name: str
    command: list[str]
    # Its answer with the keys of loshu's, once it has run.
    answer: Callable[[], dict[str, Any]]


def text(rows: Iterable[Sequence[object]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def primitive(row: Sequence[int | Fraction]) -> list[int]:
    scale = math.lcm(*(entry.denominator for entry in row))
    whole = [int(entry * scale) for entry in row]
    divisor = math.gcd(*whole) or 1
    return [entry // divisor for entry in whole]


def images(forms: Rows, vector: Sequence[int]) -> list[int]:
    return [sum(map(mul, form, vector)) for form in forms]


def normaliz_input(cone: Cone) -> str:
    matrices = {
        "cone_and_lattice" if cone.has_own_lattice else "cone": cone.generators,
        "inequalities": cone.inequalities,
        "equations": cone.equations,
    }
    parts = [f"amb_space {cone.width}\n"]
    parts += [f"{kind} {len(rows)}\n{text(rows)}" for kind, rows in matrices.items() if rows]
    parts += ["nonnegative\n"] * cone.is_nonnegative
    return "".join(parts) + (f"grading\n{text([cone.grading])}" if cone.grading else "")


@dataclass
class Contest:
    """The cone may be the name of a figure, which all then get as loshu's export."""

    bench: Bench
    question: str
    cone: Cone | str

    def __post_init__(self) -> None:
        for stale in self.bench.folder.glob("case*"):
            stale.unlink()
        if isinstance(self.cone, str):
            self.bench.export(self.cone, self.file.name)
        elif self.question in GOALS:
            self.file.write_text(normaliz_input(self.cone))
        else:
            self.write_matrix("case.mat", self.cone.equations)

    @property
    def file(self) -> Path:
        return self.bench.folder / ("case.in" if self.question in GOALS else "case.mat")

    def write_matrix(self, file: str, rows: Sequence[Sequence[object]]) -> None:
        (self.bench.folder / file).write_text(f"{len(rows)} {len(rows[0])}\n{text(rows)}")

    def peers(self) -> Iterator[Peer]:
        if self.question in GOALS:
            yield from map(self.normaliz, MODES.get(self.question, [""]))
        if isinstance(self.cone, str) or self.question not in FOUR_TI_TWO:
            return
        if self.question == "facets":
            # The facets of a cone are the rays of its dual.
            yield self.four_ti_two(Cone(inequalities=self.cone.generators))
        elif not self.cone.generators:
            yield self.four_ti_two(self.cone)
        if self.question in ("facets", "rays"):
            yield self.lrs(self.cone)

    def normaliz(self, mode: str) -> Peer:
        goal, heading = GOALS[self.question]
        words = [goal, *mode.split()]
        words += [] if heading else ["NoGradingDenom", "NoMatricesOutput", "NoQuasiPolynomial"]
        flags = [f"-x={self.bench.threads}", *(f"--{word}" for word in words)]
        command = [self.bench.program("normaliz"), *flags, "case"]
        return Peer(f"Normaliz {mode}".strip(), command, partial(self.read_normaliz, heading))

    def read_normaliz(self, heading: str) -> dict[str, Any]:
        output = (self.bench.folder / "case.out").read_text()
        if self.question == "volume":
            return {"normalised": re.findall(r"^multiplicity = (\S+)", output, re.MULTILINE)[0]}
        if self.question == "series":
            pattern = r"^Hilbert series:\n(.*)\ndenominator.*\n(.*)"
            numerator, factors = re.findall(pattern, output, re.MULTILINE)[0]
            powers = re.findall(r"(\d+): *(\d+)", factors)
            denominator = [k for k, times in powers for _ in range(int(times))]
            return {"numerator": numerator.split(), "denominator": denominator}
        blocks = re.findall(rf"^\d+ {heading}:\n((?:.+\n)*)", output, re.MULTILINE)
        return {"elements": [list(map(int, row.split())) for row in "".join(blocks).splitlines()]}

    def four_ti_two(self, cone: Cone) -> Peer:
        program, ending = FOUR_TI_TWO[self.question]
        rows, flags = cone.equations + cone.inequalities, ["-q"]
        self.write_matrix("case-4ti2.mat", rows)
        if self.question in GOALS:
            relations = [0] * len(cone.equations) + [1] * len(cone.inequalities)
            symbols = "01" if program == "rays" else "=>"
            self.write_matrix("case-4ti2.rel", [[symbols[relation] for relation in relations]])
            self.write_matrix("case-4ti2.sign", [[int(cone.is_nonnegative)] * cone.width])
        if program == "rays":
            is_small = all(abs(entry) <= SMALL_ENTRY for row in rows for entry in row)
            flags.append(f"--precision={64 if is_small else 'arbitrary'}")
        command = [str(self.bench.tools / program), *flags, "case-4ti2"]
        return Peer(
            "4ti2", command, lambda: {"elements": self.bench.read_4ti2(f"case-4ti2.{ending}")}
        )

    def lrs(self, cone: Cone) -> Peer:
        """It is quicker on a polyhedron than on the cone over it. Constant terms come first."""
        width = cone.width
        signs = [unit(width, j) for j in range(width) if cone.is_nonnegative]
        rows = cone.generators or cone.equations + cone.inequalities + signs
        is_affine = (
            all(row[-1] == 1 for row in rows) or unit(width, width - 1) in cone.inequalities + signs
        )
        rows = [[row[-1], *row[:-1]] if is_affine else [0, *row] for row in rows]
        rows += [unit(width + 1, 0)] if cone.generators and not is_affine else []
        lines = ["case", f"{'V' if cone.generators else 'H'}-representation"]
        if count := len(cone.equations):
            lines.append(" ".join(map(str, ["linearity", count, *range(1, count + 1)])))
        lines += ["begin", f"{len(rows)} {len(rows[0])} integer", f"{text(rows)}end\n"]
        (self.bench.folder / "case.ine").write_text("\n".join(lines))

        def answer() -> dict[str, Any]:
            # After an overflow it begins again in wider integers.
            output = (self.bench.folder / "lrs.stdout").read_text().rpartition("\nbegin\n")[2]
            lines = output.partition("\nend")[0].splitlines()
            found = (
                primitive([*map(Fraction, line.split())])
                for line in lines
                if line[:1] in (" ", "-")
            )
            # It may print a ray more than once.
            rows = {(*row[1:], row[0]) if is_affine else tuple(row[1:]) for row in found}
            return {"elements": [list(row) for row in rows]}

        return Peer("lrs", [self.bench.program("lrs"), "case.ine"], answer)

    def digest(self, answer: dict[str, Any]) -> str:
        """What all right answers have in common."""
        if self.question == "volume":
            return str(Fraction(answer["normalised"]))
        if self.question == "series":
            value = sum(int(c) * pow(POINT, k, PRIME) for k, c in enumerate(answer["numerator"]))
            divisor = math.prod(1 - pow(POINT, int(k), PRIME) for k in answer["denominator"])
            return str(value * pow(divisor, -1, PRIME) % PRIME)
        rows = answer["elements"]
        if self.question == "facets" and isinstance(self.cone, Cone):
            # A facet is known up to the equations and a factor, so by its ratios at inner points.
            columns = list(map(list, zip(*self.cone.generators, strict=True)))
            weights = families.random_rows(3, len(columns[0]), range(1, 2**60), 0)
            inner = [images(columns, row) for row in weights]
            rows = [primitive(images(inner, row)) for row in rows]
        elif self.question == "markov" and isinstance(self.cone, Cone):
            # Minimal Markov bases differ, but have equally many moves in each fibre.
            rows = [images(self.cone.equations, [max(entry, 0) for entry in row]) for row in rows]
        return hashlib.sha256(text(sorted(filter(any, rows))).encode()).hexdigest()

    def best_peer(self, limits: Sequence[float], enough: float = 0) -> tuple[Run, str | None]:
        """The fastest peer, or the first that needs under `enough`, and its answer's digest.

        All get the first limit, then all the next, and none gets longer than the best so far.
        """
        key = hashlib.sha256(self.file.read_bytes()).hexdigest()[:16]
        key = f"{self.question} {key}, {self.bench.threads} threads, up to {limits[-1]:g} s"
        store = self.bench.peer_times
        known = json.loads(store.read_text()) if store and store.exists() else {}
        if key not in known:
            run, digest = self.race(limits, enough)
            known[key] = [run.name, run.seconds, run.mebibytes, digest]
            if store:
                store.write_text(json.dumps(known, indent=0))
        name, seconds, mebibytes, digest = known[key]
        return Run(name, seconds, mebibytes, self.file if digest else None), digest

    def race(self, limits: Sequence[float], enough: float) -> tuple[Run, str | None]:
        peers, digest = list(self.peers()), None
        for limit in limits:
            best = Run(peers[0].name, limit, 0, None)
            for peer in list(peers):
                try:
                    run = self.bench.time(peer.name, peer.command, best.seconds)
                except RuntimeError:
                    # Not every mode applies to every cone.
                    peers.remove(peer)
                    if not peers:
                        raise
                    continue
                if run.output:
                    best, digest = run, self.digest(peer.answer())
                elif not digest:
                    best = run
                if best.seconds < enough:
                    break
            if digest:
                break
        return best, digest

    def loshu(self, digest: str | None, limit: float) -> tuple[Run, bool]:
        """Its run, and whether its answer differs. A refusal counts as taking the whole limit."""
        try:
            run = self.bench.run_loshu(self.question, self.file.name, limit=limit)
        except RuntimeError:
            return Run("loshu", limit, 0, None), False
        return run, bool(run.output and digest) and self.digest(run.answer()) != digest
