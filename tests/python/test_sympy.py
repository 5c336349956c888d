"""What is written for SymPy means there what the JSON says."""

import pytest
import sympy
from conftest import Program

# The last has a numerator of many brackets, and a formula that is written as waves.
RULES = ["figure magic:2", "figure magic:4", "figure graph:P3", "7a + 9b + 101c = s\na <= 3b"]
TERMS = 40


@pytest.fixture(params=RULES)
def terms(loshu: Program, request: pytest.FixtureRequest) -> list[int]:
    (loshu.folder / "f.rules").write_text(request.param)
    return [int(term) for term in loshu.json("series", "f.rules", f"--terms={TERMS}")["terms"]]


def test_a_series_expands_to_its_terms(loshu: Program, terms: list[int]) -> None:
    t = sympy.Symbol("t")
    series = sympy.sympify(loshu.text("series", "f.rules", "--format=sympy"))
    numerator, denominator = (sympy.Poly(part, t) for part in sympy.fraction(series))
    rest = numerator - denominator * sympy.Poly(terms[::-1], t)
    assert rest.rem(sympy.Poly(t**TERMS, t)).is_zero


def test_a_formula_gives_the_terms(loshu: Program, terms: list[int]) -> None:
    formula = sympy.sympify(loshu.text("formula", "f.rules", "--format=sympy"))
    assert [formula.subs("s", s) for s in range(1, TERMS)] == terms[1:]


@pytest.mark.parametrize("figure", ["magic:4", "graph:P3"])
def test_a_basis_is_a_matrix(loshu: Program, figure: str) -> None:
    matrix = sympy.sympify(loshu.text("basis", figure, "--format=sympy"))
    assert matrix.tolist() == loshu.json("basis", figure)["elements"]
    assert matrix.cols == loshu.json("info", figure)["cells"]
