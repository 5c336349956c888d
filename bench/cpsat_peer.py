"""Has CP-SAT enumerate the natural fillings of a figure, and prints their number and the seconds.

cpsat_peer.py SUM FILE

FILE is a 4ti2 matrix of equations in the cells and then the sum. CP-SAT enumerates on one thread.
"""

import importlib
import json
import sys
import time
from pathlib import Path

cp_model = importlib.import_module("ortools.sat.python.cp_model")
magic_sum, file = int(sys.argv[1]), Path(sys.argv[2])
rows = [list(map(int, line.split())) for line in file.read_text().splitlines()[1:]]
size = len(rows[0]) - 1

model = cp_model.CpModel()
cells = [model.new_int_var(1, size, f"x{cell}") for cell in range(size)]
model.add_all_different(cells)
for *factors, share in rows:
    model.add(cp_model.LinearExpr.weighted_sum(cells, factors) == -share * magic_sum)

found: list[None] = []
methods = {"on_solution_callback": lambda _: found.append(None)}
counter = type("Counter", (cp_model.CpSolverSolutionCallback,), methods)()
solver = cp_model.CpSolver()
solver.parameters.enumerate_all_solutions = True
solver.parameters.num_workers = 1
start = time.perf_counter()
if solver.solve(model, counter) not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
    sys.exit("CP-SAT did not finish")
json.dump({"seconds": time.perf_counter() - start, "answer": len(found)}, sys.stdout)
