# The same with the paper's model.
extends: history-uncertainty.yaml
builds_on: history-fit-off.yaml
scenario: null  # the fit's
