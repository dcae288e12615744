# The test against history, with sight, cover and guns. See docs/history.md.
extends: history-uncertainty.yaml
builds_on: history-fit-on.yaml
scenario: null  # the fit's
