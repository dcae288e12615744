"""Solve each scenario file that is named on a line of input, and print its processor seconds.

It uses only the public API, so that `case.py` can run it on each release too.
"""

import sys
import time

import pickett

for line in sys.stdin:
    scenario = pickett.load_scenario(line.strip())
    start = time.process_time()
    pickett.run(scenario)
    print(time.process_time() - start, flush=True)
