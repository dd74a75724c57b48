#!/usr/bin/env bash
# One shard of an experiment for each array task. From the checkout, on a file system that all nodes share:
#   sbatch examples/slurm-array.sh --suite paper --out results/paper
#   npx zouban report results/paper
# Submitting it again resumes whatever was cut short. Keep the array's ids running from 1 without gaps.
#SBATCH --job-name=zouban
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --time=02:00:00
#SBATCH --output=zouban-%A-%a.log
set -euo pipefail

exec npx --no-install zouban bench "$@" --jobs 1 --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
