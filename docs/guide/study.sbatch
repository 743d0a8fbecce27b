#!/bin/bash
# One study as a Slurm array. Build gridswarm first, then submit the shards and a job that merges them:
#
#   job=$(sbatch --parsable docs/guide/study.sbatch)
#   sbatch --dependency=afterok:$job --wrap 'build/gridswarm report results/shard-* --out results/merged'
#
# A task that is killed or requeued resumes from its last batch. For a GPU, add: #SBATCH --gpus=1
#SBATCH --job-name=gridswarm
#SBATCH --array=0-15
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=2G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail

# Not SLURM_ARRAY_TASK_COUNT, which shrinks when only the failed tasks are submitted again.
shards=16

"${GRIDSWARM:-build/gridswarm}" study --problems eld13,eld40,eld140 --algorithms de,pso,ipoa --runs 1000 \
  --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "results/shard-$SLURM_ARRAY_TASK_ID"
