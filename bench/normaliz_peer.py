"""Asks Normaliz one question, and prints its answer and the seconds of the computation as JSON.

normaliz_peer.py THREADS FILE GOAL [MODE...]
"""

import importlib
import json
import sys
import time

normaliz = importlib.import_module("PyNormaliz_cpp")
threads, file, goal, *modes = sys.argv[1:]
normaliz.NmzSetNumberOfNormalizThreads(int(threads))
start = time.perf_counter()
cone = normaliz.NmzCone(file=file.removesuffix(".in"))
normaliz.NmzCompute(cone, [goal, "NoGradingDenom", *modes])
seconds = time.perf_counter() - start
json.dump({"seconds": seconds, "answer": normaliz.NmzResult(cone, goal)}, sys.stdout)
