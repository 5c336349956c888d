"""Hulls, bases, series, volumes and moves of standard families, against the best peer and mode."""

import families
from contest import Contest
from families import Cone
from harness import Bench, Ratios, require

# A name with a colon is a figure. Any other is a function of `families` and its arguments.
FACETS = ["chains-5", "ordering-6", "margins-4-4-3", "margins-5-4-3", "cyclotomic-42"]
FACETS += ["cyclic-40-8", "cyclic-24-12", "scatter-5000-4-1000", "scatter-30-12-2"]
FACETS += ["scatter-60-8-100"]
RAYS = ["metric-7", "kunz-15", "halfspaces-26-18-1000"]
BASES = ["margins-4-4-3", "cut-6", "cyclotomic-42", "chains-5", "scatter-24-9-2", "scatter-12-5-10"]
BASES += ["kunz-9", "system-1-6-3000", "voting-runoff", "magic:5"]
SERIES = ["cut-6", "ordering-5", "cyclotomic-36", "scatter-30-7-10", "scatter-32-11-2"]
SERIES += ["margins-3-3-4", "flows-9", "franklin:8"]
VOLUMES = ["voting-efficiency", "voting-reversal", "magic:5", "graph:icosahedral", "cut-6"]
VOLUMES += ["cyclotomic-42", "margins-4-4-3", "scatter-30-7-10"]
TABLES = ["table-3-3-5", "table-3-4-4"]
VOTING = ["voting-condorcet", "voting-runoff", "voting-efficiency"]
# Normaliz's manual gives hours for some of those series, and its memory grows meanwhile.
VOTING_LIMIT = 30


def cone(name: str) -> Cone | str:
    if ":" in name:
        return name
    family, *words = name.split("-")
    made: Cone = getattr(families, family)(*(int(w) if w.isdigit() else w for w in words))
    return made


def compare(bench: Bench, title: str, cases: dict[str, list[str]], cap: float = 0) -> None:
    table, wrong = Ratios(title), []
    cap = min(cap or bench.limit, bench.limit)
    for question, names in cases.items():
        for name in names:
            contest = Contest(bench, question, cone(name))
            peer, digest = contest.best_peer([*(s for s in (1.5, 8) if 4 * s < cap), cap])
            ours, differs = contest.loshu(digest, bench.limit)
            wrong += [f"{question} {name}"] * differs
            table.add(f"`{question} {name}`", ours, [peer])
    table.close()
    require(not wrong, ", ".join(wrong))


def hulls(bench: Bench) -> None:
    compare(bench, "hulls", {"facets": FACETS, "rays": RAYS})


def bases(bench: Bench) -> None:
    compare(bench, "bases", {"basis": BASES})


def series(bench: Bench) -> None:
    compare(bench, "series", {"series": SERIES})


def volumes(bench: Bench) -> None:
    compare(bench, "volumes", {"volume": VOLUMES})


def moves(bench: Bench) -> None:
    compare(bench, "moves", {"markov": TABLES, "groebner": TABLES})


def voting(bench: Bench) -> None:
    compare(bench, "four candidates", {"series": VOTING}, VOTING_LIMIT)
