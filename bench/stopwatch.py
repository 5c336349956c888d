"""Runs a command and prints its seconds, peak MiB and exit code.

    stopwatch.py LIMIT OUTPUT TOOLS COMMAND...

A child's peak memory starts from its parent's, so the parent is this small process.
"""

import contextlib
import os
import signal
import sys
import time

limit, output, tools, *command = sys.argv[1:]
environment = {**os.environ, "PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
redirections = [
    (os.POSIX_SPAWN_OPEN, 1, output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644),
    (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
]
start = time.perf_counter()
child = os.posix_spawn(command[0], command, environment, file_actions=redirections, setpgroup=0)


def kill(*_: object) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(child, signal.SIGKILL)


for stop in (signal.SIGALRM, signal.SIGINT):
    signal.signal(stop, kill)
signal.setitimer(signal.ITIMER_REAL, float(limit))
_, status, usage = os.wait4(child, 0)
# Python drops the handler as it exits, and a late alarm would then kill this process.
signal.setitimer(signal.ITIMER_REAL, 0)
unit = 2**20 if sys.platform == "darwin" else 2**10
print(time.perf_counter() - start, usage.ru_maxrss / unit, os.waitstatus_to_exitcode(status))
