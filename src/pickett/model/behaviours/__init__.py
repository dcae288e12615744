"""Our additions to the paper's model, a file each. `model/hooks.py` says what a file may define."""
