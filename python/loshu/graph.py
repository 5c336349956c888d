"""Matchings, factors, lifts and other constructions on graphs and their labelings.

A labeling is a NetworkX graph whose edges have a `label` or `weight`, a file, or a `Filled`, such
as `Figure.fill` makes.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, overload

from . import _core
from ._arguments import flag, text, word, wrong
from ._elements import Elements
from ._figure import Figure
from ._filled import Filled, Source
from ._options import Call, Limits
from ._shape import Shape
from ._stored import Stored

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "GraphInfo",
    "OrbitPolynomial",
    "cayley",
    "convert",
    "factor",
    "info",
    "lift",
    "matchings",
    "orbit",
]


@dataclass(frozen=True)
class GraphInfo(Stored):
    """What the command `info` adds for a graph or digraph."""

    vertices: int
    positive_edges: tuple[int, ...]
    """The cells that are not 0 in every magic labeling."""
    bipartite_components: int
    polytope_dimension: int
    """-1 if the polytope is empty."""
    eulerian: bool
    all_ones_sum: int | None
    """The sum of the labeling with 1 on every edge, if that is magic."""


@dataclass(frozen=True)
class OrbitPolynomial(Stored):
    """The sum of the monomials of all copies of a subgraph, and its value on a graph."""

    terms: tuple[tuple[tuple[int, int], ...], ...]
    """Each monomial as the ends of its edges, with the vertices numbered from 0."""
    value: int


def _graph(figure: object) -> _core.Figure:
    if not isinstance(figure, Figure):
        raise wrong("the graph", "a Figure", figure)
    return figure._figure


def _labeling(source: Source) -> Filled:
    filled = Filled(source)
    if not filled._shape.is_graph:
        raise wrong("a labeling", "a graph with a number on each edge", source)
    return filled


def info(figure: Figure, **limits: Unpack[Limits]) -> GraphInfo:
    """The positive part of a graph, and what it tells about the polytope."""
    with Call(limits, Limits) as run:
        order, edges, parts, dimension, eulerian, degree = _core.graph_info(_graph(figure), run)
    dimension = -1 if dimension is None else dimension
    return GraphInfo(order, tuple(edges), parts, dimension, eulerian, degree)


def matchings(figure: Figure, n: int | None = None, **limits: Unpack[Limits]) -> Elements:
    """The perfect matchings, or the `n`-matchings: all magic labelings of sum 0 to `n`.

    >>> len(matchings(Figure("graph:petersen")))
    6
    """
    most = None if n is None else word(n, "n", bits=32)
    with Call(limits, Limits) as run:
        found = _core.matchings(_graph(figure), most, run)
    return Elements._of(figure._shape, found)


def factor(labeling: Source, **limits: Unpack[Limits]) -> list[Filled]:
    """A magic labeling split into magic labelings on disjoint sets of edges.

    None of them splits further, but another choice may give more of them.
    """
    whole = _labeling(labeling)
    with Call(limits, Limits) as run:
        factors = _core.factor(whole._shape.blank, whole.entries, run)
    return [Filled._of(whole._shape, labels, sum) for labels, sum in factors]


@overload
def convert(source: Figure) -> Figure: ...
@overload
def convert(source: Source) -> Filled: ...
def convert(source: Figure | Source) -> Figure | Filled:
    """The bipartite graph of a digraph, or a digraph of a bipartite graph, with any labels."""
    if isinstance(source, Figure):
        return Figure._of_graph(Shape.of(_core.convert(source._figure)))
    labeling = _labeling(source)
    shape = Shape.of(_core.convert(labeling._shape.blank))
    return Filled._of(shape, labeling.entries, labeling.sum)


def lift(labeling: Source, *, square: bool = False) -> Filled:
    """A labeling on the complete graph or digraph with loops, with 0 on the new edges.

    With `square`, it has a row and a column for each vertex.
    """
    low = _labeling(labeling)
    if flag(square, "square"):
        shape = Shape("grid", (len(low._shape.names),) * 2)
        return Filled._of(shape, _core.square(low._shape.blank, low.entries), low.sum)
    complete, labels = _core.lift(low._shape.blank, low.entries)
    return Filled._of(Shape.of(complete), labels, low.sum)


def cayley(group: str, **limits: Unpack[Limits]) -> tuple[Filled, list[str]]:
    """The magic Cayley digraph of a group, and the elements that its vertices stand for.

    The group is cyclic:N, dihedral:N, symmetric:N, alternating:N, or some permutations as cycles.
    """
    with Call(limits, Limits) as run:
        (digraph, labels), sum, elements = _core.cayley(text(group, "group"), run)
    return Filled._of(Shape.of(digraph), labels, sum), elements


def orbit(
    labeling: Source, *, on: Figure | None = None, **limits: Unpack[Limits]
) -> OrbitPolynomial:
    """The orbit polynomial of a labeling by 0 and 1, with its value `on` a graph or on its own."""
    ones = _labeling(labeling)
    own = ones._shape.blank
    with Call(limits, Limits) as run:
        terms, value = _core.orbit(own, ones.entries, own if on is None else _graph(on), run)
    return OrbitPolynomial(tuple(map(tuple, terms)), value)
