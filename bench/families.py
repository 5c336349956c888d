"""Cones, polytopes and matrices of the kinds that people bring to Normaliz, 4ti2 and lrs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product
from random import Random

Rows = list[list[int]]


@dataclass
class Cone:
    """It has generators or constraints. A polytope is the part of degree 1."""

    generators: Rows = field(default_factory=list)
    inequalities: Rows = field(default_factory=list)
    equations: Rows = field(default_factory=list)
    is_nonnegative: bool = False
    # Whether the lattice is that which the generators span.
    has_own_lattice: bool = False
    grading: list[int] | None = None

    @property
    def width(self) -> int:
        return len((self.generators + self.inequalities + self.equations)[0])


def unit(width: int, place: int) -> list[int]:
    return [int(j == place) for j in range(width)]


def form(width: int, plus: Iterable[int], minus: Iterable[int]) -> list[int]:
    """The sum of some coordinates less that of others."""
    row = [0] * width
    for sign, places in ((1, plus), (-1, minus)):
        for place in places:
            row[place] += sign
    return row


def hull(points: Iterable[Sequence[int]]) -> Cone:
    lifted = [list(point) for point in sorted({(*point, 1) for point in points})]
    return Cone(generators=lifted, grading=unit(len(lifted[0]), len(lifted[0]) - 1))


def in_simplex(inequalities: Rows) -> Cone:
    """The points x >= 0 that satisfy the inequalities, graded by their total."""
    return Cone(inequalities=inequalities, is_nonnegative=True, grading=[1] * len(inequalities[0]))


def cut(n: int) -> Cone:
    """The cut polytope of the complete graph."""
    shores = ((*shore, 0) for shore in product((0, 1), repeat=n - 1))
    return hull([a ^ b for a, b in combinations(shore, 2)] for shore in shores)


def ordering(n: int) -> Cone:
    """The linear ordering polytope."""
    return hull([int(a < b) for a, b in combinations(ranks, 2)] for ranks in permutations(range(n)))


def chains(n: int) -> Cone:
    """The hull of the maximal chains of proper subsets of n things."""
    subsets = [set(subset) for size in range(1, n) for subset in combinations(range(n), size)]
    flags = ([set(order[:size]) for size in range(n)] for order in permutations(range(n)))
    return hull([int(subset in flag) for subset in subsets] for flag in flags)


def cyclic(points: int, dimension: int) -> Cone:
    """The hull of points on the moment curve."""
    parameters = (t - points // 2 for t in range(points))
    return hull([t ** (power + 1) for power in range(dimension)] for t in parameters)


def divide(dividend: list[int], monic: list[int]) -> tuple[list[int], list[int]]:
    """The quotient and remainder of polynomials, from the constant term up."""
    rest, degree = dividend + [0] * (len(monic) - 1 - len(dividend)), len(monic) - 1
    for top in reversed(range(degree, len(rest))):
        for power in range(degree):
            rest[top - degree + power] -= rest[top] * monic[power]
    return rest[degree:], rest[:degree]


def cyclotomic_polynomial(n: int) -> list[int]:
    polynomial = [-1, *unit(n, n - 1)]
    for divisor in (d for d in range(1, n) if n % d == 0):
        polynomial = divide(polynomial, cyclotomic_polynomial(divisor))[0]
    return polynomial


def cyclotomic(n: int) -> Cone:
    """The hull of the n-th roots of unity in the ring that they generate."""
    modulus = cyclotomic_polynomial(n)
    return hull(divide(unit(n, power), modulus)[1] for power in range(n))


def table(*shape: int) -> Cone:
    """The tables whose two-way margins are all 0: the model of no three-way interaction."""
    cells = list(product(*map(range, shape)))
    margins = [
        [int((cell[a], cell[b]) == levels) for cell in cells]
        for a, b in combinations(range(len(shape)), 2)
        for levels in product(range(shape[a]), range(shape[b]))
    ]
    return Cone(equations=margins, is_nonnegative=True)


def margins(*shape: int) -> Cone:
    """The cone of the two-way margins of tables."""
    columns = zip(*table(*shape).equations, strict=True)
    return Cone(generators=list(map(list, columns)), has_own_lattice=True)


def metric(n: int) -> Cone:
    """The semimetrics on n points."""
    edges = list(combinations(range(n), 2))
    triangles = ({*map(edges.index, combinations(t, 2))} for t in combinations(range(n), 3))
    rows = [
        form(len(edges), sides - {side}, [side]) for sides in triangles for side in sorted(sides)
    ]
    return Cone(inequalities=rows)


def kunz(m: int) -> Cone:
    """Kunz's cone of the numerical semigroups of multiplicity m: x_i + x_j >= x_(i + j mod m)."""
    pairs = combinations_with_replacement(range(1, m), 2)
    return Cone(inequalities=[form(m, [i, j], [(i + j) % m])[1:] for i, j in pairs if i + j != m])


def flows(n: int) -> Cone:
    """The polytope of Chan, Robbins and Yuen: unit flows through the complete acyclic digraph."""
    arcs = list(combinations(range(n), 2))

    def outflow(vertex: int) -> list[int]:
        return [int(tail == vertex) - int(head == vertex) for tail, head in arcs]

    inner = [outflow(vertex) for vertex in range(1, n - 1)]
    return Cone(equations=inner, is_nonnegative=True, grading=outflow(0))


def voting(event: str) -> Cone:
    """Elections with four candidates. A variable counts the voters with one ranking."""
    rankings = list(permutations(range(4)))

    def lead(prefers: Callable[[int, int], bool], pairs: Iterable[tuple[int, int]]) -> Rows:
        places = [[(order.index(a), order.index(b)) for order in rankings] for a, b in pairs]
        return [[prefers(i, j) - prefers(j, i) for i, j in row] for row in places]

    def majority(*pairs: tuple[int, int]) -> Rows:
        return lead(lambda i, j: i < j, pairs)

    def plurality(*pairs: tuple[int, int]) -> Rows:
        return lead(lambda i, _: i == 0, pairs)

    first_wins = [(0, 1), (0, 2), (0, 3)]
    events = {
        # There is a Condorcet winner; and that one also has the most first places.
        "condorcet": majority(*first_wins),
        "efficiency": majority(*first_wins) + plurality(*first_wins),
        # The winner of the first round loses the second.
        "runoff": plurality((0, 1), (1, 2), (1, 3)) + majority((1, 0)),
        # Majorities rank the candidates in the opposite order to their first places.
        "reversal": majority(*((b, a) for a, b in combinations(range(4), 2)))
        + plurality(*pairwise(range(4))),
    }
    return in_simplex(events[event])


def random_rows(height: int, width: int, entries: range, seed: int) -> Rows:
    random = Random(seed)
    return [[random.choice(entries) for _ in range(width)] for _ in range(height)]


def within(bound: int) -> range:
    return range(-bound, bound + 1)


def scatter(points: int, dimension: int, side: int, seed: int = 1) -> Cone:
    """The hull of random points of a cube."""
    return hull(random_rows(points, dimension, range(side), seed))


def sheaf(rays: int, dimension: int, bound: int, seed: int = 1) -> Cone:
    """The cone over random rational points, graded by their denominators."""
    rows = random_rows(rays, dimension + 1, within(bound), seed)
    generators = [[*row[:-1], 1 + row[-1] % 3] for row in rows]
    return Cone(generators=generators, grading=unit(dimension + 1, dimension))


def halfspaces(count: int, dimension: int, bound: int, seed: int = 1) -> Cone:
    """The cone over a polyhedron of random half-spaces that hold the origin."""
    random = Random(seed)
    rows = [
        [*(random.choice(within(bound)) for _ in range(dimension)), random.randint(1, bound)]
        for _ in range(count)
    ]
    return Cone(inequalities=[*rows, unit(dimension + 1, dimension)])


def simplicial(dimension: int, bound: int, seed: int = 1) -> Cone:
    """As many random inequalities as variables."""
    return Cone(inequalities=random_rows(dimension, dimension, within(bound), seed))


def system(equations: int, variables: int, bound: int, seed: int = 1) -> Cone:
    """The solutions x >= 0 of random equations."""
    rows = random_rows(equations, variables, within(bound), seed)
    return Cone(equations=rows, is_nonnegative=True, grading=[1] * variables)


def chamber(cuts: int, variables: int, bound: int, seed: int = 1) -> Cone:
    """The part of a simplex that random hyperplanes cut out around its centre."""
    rows = random_rows(cuts, variables, within(bound), seed)
    return in_simplex([row if sum(row) >= 0 else [-entry for entry in row] for row in rows])
