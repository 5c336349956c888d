"""The commands that need no kind of figure to be named."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from . import _core
from ._algebra import Series
from ._answers import Check, Decomposition, Rearrangement
from ._arguments import items, path
from ._errors import InputError
from ._figure import Figure
from ._filled import Filled, Source
from ._options import Call, Group, Limits, Options

if TYPE_CHECKING:
    from typing_extensions import Unpack


def figures() -> dict[str, str]:
    """The kinds of figure that have names, each with its rules in words."""
    return dict(_core.figures())


def _kinds(filled: Filled) -> list[Figure]:
    """The named kinds that have the shape of this figure."""
    if filled._shape.is_graph:
        return [Figure._of_graph(filled._shape)]
    kinds = [Figure(kind.name()) for kind in _core.kinds(filled._shape.blank)]
    if not kinds:
        raise InputError("no named figure has this shape; ask the Figure whose rules are to hold")
    return kinds


def _usual_kind(filled: Filled) -> Figure:
    match filled._shape.kind, filled._shape.sizes:
        case "grid", (rows, columns) if rows == columns:
            return Figure(f"magic:{rows}")
        case "cube", (side, _, _):
            return Figure(f"magic-cube:{side}")
    return _kinds(filled)[0]


def check(filled: Source) -> Check:
    """Which named kinds of figure these entries are. `Figure.check` asks about one.

    >>> check([[4, 9, 2], [3, 5, 7], [8, 1, 6]]).figures[:3]
    ('semimagic:3', 'magic:3', 'associative:3')
    """
    filled = Filled(filled)
    checks = [kind.check(filled) for kind in _kinds(filled)]
    held = tuple(name for check in checks for name in check.figures)
    return replace(next(filter(None, checks), checks[0]), figures=held)


def isomorphic(
    a: Source, b: Source, *, up_to: Group | None = None, **options: Unpack[Options]
) -> Rearrangement | None:
    """`Figure.isomorphic` for the usual kind of this shape, such as `magic:N` for squares."""
    a = Filled(a)
    return _usual_kind(a).isomorphic(a, b, up_to=up_to, **options)


def decompose(filled: Source, **options: Unpack[Options]) -> Decomposition:
    """`Figure.decompose` for the usual kind of this shape, such as `magic:N` for a square."""
    filled = Filled(filled)
    return _usual_kind(filled).decompose(filled, **options)


def merge(
    parts: Iterable[bytes | str | os.PathLike[str]], **limits: Unpack[Limits]
) -> Series | int:
    """The series or count from all parts of one run, each given as bytes or as a file."""
    listed = [p if isinstance(p, bytes) else path(p, "each part") for p in items(parts, "parts")]
    with Call(limits, Limits) as run:
        whole = _core.merge(listed, run)
    return whole if isinstance(whole, int) else Series._of(whole)
