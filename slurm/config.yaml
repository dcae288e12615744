# snakemake --profile slurm
# The partition, account, QOS, ranks a case and cases a job are set in config/config.yaml.
executor: pickett-slurm  # the Slurm plugin's executor, extended: see docs/how-to/cluster.md
jobs: 100       # queued or running at once
cores: 4096     # or Snakemake would cut each job's threads to the login node's cores
local-cores: 2  # for the small steps, which stay on the login node
retries: 3      # a batch goes on from its last finished case, with more time and memory
latency-wait: 60
slurm-pass-command-as-script: true  # or the shell would expand a $ in a path

# Seconds between two calls of squeue. The wait grows, up to a minute, while nothing changes.
slurm-init-seconds-before-status-checks: 5

# For rules that state none of their own. The solve rule works its own out.
default-resources:
  mem_mb: 4000 * threads  # a default mem_mb_per_cpu would overrule a rule's own mem_mb
  runtime: 60
