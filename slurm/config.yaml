# snakemake --profile slurm
# The partition, the account, ranks a case and cases a job are set in config/config.yaml.
executor: slurm
jobs: 100       # queued or running at once
cores: 4096     # or Snakemake would cut each job's threads to the login node's cores
local-cores: 2  # for the small steps, which stay on the login node
retries: 3      # a batch goes on from its last finished case, with more time and memory
latency-wait: 60
slurm-pass-command-as-script: true  # or the shell would expand a $ in a path

# squeue works with and without accounting. The wait grows, up to 3 min, while no job ends.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
seconds-between-status-checks: 5

# For rules that state none of their own. The solve rule works its own out.
default-resources:
  mem_mb_per_cpu: 4000
  runtime: 60
