"""Calibration, convergence and the comparison with the paper."""
