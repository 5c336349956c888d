"""Asks Normaliz one of loshu's questions about an input file.

    normaliz_file_peer.py THREADS FILE QUESTION [MODE...]

It prints the seconds of reading and computing, and the size or count that loshu would report.
"""

import importlib
import json
import re
import sys
import time
from pathlib import Path

normaliz = importlib.import_module("PyNormaliz_cpp")
threads, file, question, *modes = sys.argv[1:]
text = re.sub(r"/\*.*?\*/", "", Path(file).read_text(errors="replace"), flags=re.DOTALL)
is_polytope = re.search(r"^\s*polytope", text, re.MULTILINE)
normaliz.NmzSetNumberOfNormalizThreads(int(threads))

start = time.perf_counter()
cone = normaliz.NmzCone(file=file.removesuffix(".in"))
is_polyhedron = normaliz.NmzResult(cone, "IsInhomogeneous")
goal = {
    "rays": "ExtremeRays",
    "facets": "SupportHyperplanes",
    "basis": "Deg1Elements" if is_polytope else "HilbertBasis",
    "count": "NumberLatticePoints",
    "faces": "FVector",
    "series": "EhrhartSeries" if is_polyhedron else "HilbertSeries",
}[question]
if goal == "HilbertSeries" and re.search("grading|total_degree", text):
    modes.append("NoGradingDenom")
normaliz.NmzCompute(cone, [goal, *modes])
seconds = time.perf_counter() - start

number = None
if question == "count":
    number = normaliz.NmzResult(cone, goal)
elif question in ("rays", "basis") and not is_polytope:
    number = len(normaliz.NmzResult(cone, goal))
json.dump({"seconds": seconds, "number": number}, sys.stdout)
