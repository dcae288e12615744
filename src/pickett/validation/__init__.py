"""How far the results can be trusted: calibration, convergence, and the paper beside ours."""
