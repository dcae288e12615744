# Snakemake applies this to every run here, with or without --profile.
rerun-incomplete: true  # any step that was cut short can simply run again
keep-going: true        # one batch's trouble does not stop the others
quiet: [host, reason]   # leave room for the cases done and the time left
