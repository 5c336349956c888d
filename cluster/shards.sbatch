#!/usr/bin/env bash
# One shard for each task of a Slurm array that counts from 1:
#
#     sbatch --array=1-64 cluster/shards.sbatch FOLDER series magic:6
#     loshu merge FOLDER/*.part
#
# Two minutes before its time is up, a task saves its checkpoint and joins the queue again. To run
# some tasks once more, give the whole number: SHARDS=64 sbatch --array=3,17 ...
#SBATCH --job-name=loshu
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail

folder=$1
shift
index=$SLURM_ARRAY_TASK_ID
mkdir -p -- "$folder"

out_of_time=
trap 'out_of_time=yes' USR1
"${LOSHU:-loshu}" "$@" --shard "$index/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --checkpoint "$folder/$index.checkpoint" -o "$folder/$index.part" &
run=$!
status=0
# The signal ends the first wait early.
wait "$run" || status=$?
if [[ $out_of_time ]] && kill -TERM "$run" 2>/dev/null; then
    status=0
    wait "$run" || status=$?
fi
if [[ $out_of_time && $status != 0 ]]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$index"
    exit 0
fi
exit "$status"
