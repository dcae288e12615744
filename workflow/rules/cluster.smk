# What every rule needs on Slurm.

import shlex
import sys

# The config's partition and account, unless a rule has its own.
for each_rule in workflow.rules:
    for key in ("partition", "account"):
        if getattr(SETTINGS, key) and f"slurm_{key}" not in each_rule.resources:
            each_rule.resources[f"slurm_{key}"] = getattr(SETTINGS, key)

# The plugins put Python's path into a shell command unquoted, which fails if it has a space.
if shlex.quote(sys.executable) != sys.executable:
    import snakemake_executor_plugin_slurm as slurm_plugin
    import snakemake_executor_plugin_slurm_jobstep as jobstep_plugin

    for plugin in (slurm_plugin, jobstep_plugin):
        plugin.Executor.get_python_executable = lambda self: shlex.quote(sys.executable)
