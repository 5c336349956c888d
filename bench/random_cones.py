"""Seeded random cones of many kinds, on which the best peer takes from 0.1 to 10 s."""

import itertools
import statistics
from dataclasses import dataclass, field, replace

import standard
from contest import Contest
from harness import Bench, require, rounded

SHORTEST, LONGEST = 0.1, 10
# A kind takes its next size after a quicker draw than this, and the one before after a slower one.
QUICK, SLOW = 0.15, 0.7
LOSHU_LIMIT = 20


@dataclass
class Kind:
    """The pattern is a name as in `standard`, with a place for the size. The seed is appended."""

    question: str
    pattern: str
    size: int
    step: int = 1
    # For each draw that was kept: how many times as fast loshu is, and the cone.
    ratios: list[tuple[float, str]] = field(default_factory=list)


def kinds() -> list[Kind]:
    return [
        Kind("facets", "scatter-{}-4-1000", 1000, 300),
        Kind("facets", "scatter-{}-7-50", 55, 10),
        Kind("facets", "scatter-{}-11-2", 30, 3),
        Kind("facets", "sheaf-{}-14-5", 22),
        Kind("rays", "halfspaces-{}-6-100", 120, 30),
        Kind("rays", "halfspaces-{}-12-3", 25, 2),
        Kind("rays", "system-5-{}-3", 24, 2),
        Kind("rays", "chamber-{}-14-1", 12, 2),
        Kind("basis", "scatter-{}-8-2", 40, 8),
        Kind("basis", "scatter-10-4-{}", 24, 5),
        Kind("basis", "sheaf-{}-6-2", 12, 3),
        Kind("basis", "system-1-6-{}", 1000, 300),
        Kind("basis", "system-3-{}-3", 10),
        Kind("basis", "chamber-4-{}-2", 9),
        Kind("basis", "simplicial-5-{}", 7),
        Kind("series", "scatter-{}-10-2", 28, 2),
        Kind("series", "scatter-14-5-{}", 25, 5),
        Kind("series", "sheaf-{}-7-2", 20, 4),
        Kind("series", "chamber-3-{}-1", 14),
        Kind("series", "system-2-{}-2", 13),
        Kind("volume", "scatter-{}-11-2", 30, 2),
        Kind("volume", "scatter-{}-6-100", 80, 20),
        Kind("volume", "chamber-5-{}-3", 13),
        Kind("volume", "system-3-{}-5", 17),
    ]


def draw(bench: Bench, kind: Kind, seed: int) -> str | None:
    """Times one cone, and moves the kind's size towards the wanted time. Returns it if wrong."""
    name = f"{kind.pattern.format(kind.size)}-{seed}"
    contest = Contest(bench, kind.question, standard.cone(name))
    peer, digest = contest.best_peer([1, LONGEST], SHORTEST)
    if peer.seconds < QUICK:
        kind.size += kind.step
    elif peer.seconds > SLOW and kind.size > kind.step:
        kind.size -= kind.step
    if not digest or peer.seconds < SHORTEST:
        return None
    ours, differs = contest.loshu(digest, LOSHU_LIMIT)
    kind.ratios.append((peer.seconds / ours.seconds, name))
    return f"{kind.question} {name}" if differs else None


def compare(bench: Bench) -> None:
    bench, all_kinds = replace(bench, enough_seconds=SHORTEST), kinds()
    wrong: list[str] = []
    for seed, kind in enumerate(itertools.cycle(all_kinds)):
        if sum(len(kind.ratios) for kind in all_kinds) >= bench.draws:
            break
        wrong += filter(None, [draw(bench, kind, seed)])
    print("\n| random cones | drawn | loshu slower | times as fast | worst | on |")
    print("| --- " * 6 + "|")
    tried = sorted((kind for kind in all_kinds if kind.ratios), key=lambda kind: min(kind.ratios))
    rows = [(f"`{k.question} {k.pattern.format('N')}`", k.ratios) for k in tried]
    for label, ratios in [*rows, ("all", [ratio for kind in tried for ratio in kind.ratios])]:
        slower, (worst, name) = sum(ratio < 1 for ratio, _ in ratios), min(ratios)
        mean = statistics.geometric_mean(ratio for ratio, _ in ratios)
        cells = [label, len(ratios), f"{slower / len(ratios):.0%}", rounded(mean), rounded(worst)]
        print(f"| {' | '.join(map(str, cells))} | `{name}` |", flush=True)
    require(not wrong, ", ".join(wrong))
