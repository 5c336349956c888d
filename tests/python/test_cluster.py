"""Shards under GNU parallel, and under a real Slurm on one node."""

import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SLURM = ["slurmctld", "slurmd", "sbatch", "munged"]


@pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is not installed")
def test_the_line_for_gnu_parallel(loshu):
    manual = (ROOT / "docs" / "long-runs.md").read_text()
    line = re.search(r"^parallel .*$", manual, re.MULTILINE)[0].replace("magic:6", "magic:5")
    path = f"{Path(loshu.path).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "HOME": str(loshu.folder)}
    subprocess.run(["bash", "-c", line], cwd=loshu.folder, env=environment, check=True)
    parts = [part.name for part in loshu.folder.glob("*.part")]
    assert len(parts) == 64
    assert loshu.text("merge", *parts) == loshu.text("series", "magic:5")


def wait_until(condition, what):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.05)


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


@pytest.fixture
def slurm(loshu):
    """Runs a command of Slurm's against a cluster of this one machine, and returns its output."""
    if not all(map(shutil.which, SLURM)) or os.geteuid() != 0:
        pytest.skip("Slurm is not installed, or this is not root, who alone can start it")
    with tempfile.TemporaryDirectory() as home:
        os.chmod(home, 0o755)
        host = socket.gethostname().split(".")[0]
        settings = {
            "ClusterName": "test",
            "SlurmctldHost": f"{host}(127.0.0.1)",
            "SlurmctldPort": free_port(),
            "SlurmdPort": free_port(),
            "CommunicationParameters": "NoInAddrAny,NoCtldInAddrAny",
            "SlurmUser": "root",
            "AuthInfo": f"socket={home}/munge.socket",
            "StateSaveLocation": home,
            "SlurmdSpoolDir": f"{home}/spool",
            "SlurmctldPidFile": f"{home}/slurmctld.pid",
            "SlurmdPidFile": f"{home}/slurmd.pid",
            "ProctrackType": "proctrack/linuxproc",
            "SchedulerParameters": "batch_sched_delay=0,sched_interval=1",
            "SelectType": "select/cons_tres",
            "SelectTypeParameters": "CR_CPU",
            "SlurmdParameters": "config_overrides",
            "NodeName": f"node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2",
            "PartitionName": "all Nodes=node Default=YES State=UP",
        }
        lines = [f"{key}={value}\n" for key, value in settings.items()]
        Path(home, "slurm.conf").write_text("".join(lines))
        environment = {**os.environ, "SLURM_CONF": f"{home}/slurm.conf", "LOSHU": loshu.path}
        place = {"env": environment, "cwd": loshu.folder}

        def run(*command):
            return subprocess.run(command, capture_output=True, text=True, **place).stdout.strip()

        run("mungekey", "--create", "--keyfile", f"{home}/munge.key")
        munged = ["munged", "--foreground", "--force", f"--socket={home}/munge.socket"]
        munged += [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        daemons = [subprocess.Popen(munged, **place)]
        try:
            wait_until(Path(home, "munge.socket").exists, "munge listens")
            daemons.append(subprocess.Popen(["slurmctld", "-D"], **place))
            daemons.append(subprocess.Popen(["slurmd", "-D", "-N", "node"], **place))
            wait_until(lambda: run("sinfo", "-h", "-o", "%t") == "idle", "the node is idle")
            yield run
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def test_a_slurm_array_with_a_requeued_task(loshu, slurm):
    question = ["series", "symmetric:8"]
    script = str(ROOT / "cluster" / "shards.sbatch")
    job = slurm("sbatch", "--parsable", "--array=1-2", script, "parts", *question)
    wait_until((loshu.folder / "parts" / "1.checkpoint").exists, "the first task has begun")
    slurm("scancel", "--batch", "--signal=USR1", f"{job}_1")

    def is_done():
        # Slurm would keep a requeued task waiting for two minutes.
        if "BeginTime" in slurm("squeue", "-h", "-o", "%r"):
            time.sleep(2)
            slurm("scontrol", "update", f"JobId={job}_1", "StartTime=now")
        return not slurm("squeue", "-h")

    wait_until(is_done, "the queue is empty")
    assert "Restarts=1" in slurm("scontrol", "show", "job", f"{job}_1")
    assert loshu.text("merge", "parts/1.part", "parts/2.part") == loshu.text(*question)
