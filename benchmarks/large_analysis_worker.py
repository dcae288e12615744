"""Do one step of a large study's analysis, on made-up results: `fit|sobol CASES FOLDER`.

It prints its processor seconds and a digest of its answer, and ends when its input does.
"""

import hashlib
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

INPUTS, OBSERVATIONS, FACTORS = 8, 3, 3
UNIT = {"strength": 100, "morale": 0.5, "position": [500, 500], "bearing": 0}
SCENARIO = {
    "name": "stand-in",
    "grid": {"nx": 101, "ny": 101, "spacing": 10},
    "time": {"step": 1, "duration": 100},
    "sides": {"attacker": "Red", "defender": "Blue"},
    "units": [
        UNIT | {"name": f"u{n}", "side": ("Red", "Blue")[n % 2], "shape": {"front": 9, "depth": 9}}
        for n in range(INPUTS)
    ],
}
STUDY = {
    "scenario": "stand-in.yaml",
    "perturb": [{"target": "units.*.morale", "set": {"uniform": [0, 1]}}],
    "measures": {f"y{n}": {"men": {"units": "u0"}} for n in range(OBSERVATIONS)},
    "fit": {"observed": {f"y{n}": {"value": 0.7, "sd": 0.1} for n in range(OBSERVATIONS)}},
}


def fit(cases: int, folder: Path) -> Callable[[], np.ndarray]:
    """The proposal for the last round, which reads the most cases."""
    from pickett.analysis.steering import propose
    from pickett.study.load import load_study

    (folder / "stand-in.yaml").write_text(json.dumps(SCENARIO))
    (folder / "study.yaml").write_text(json.dumps(STUDY | {"cases": cases}))
    study, random = load_study(folder / "study.yaml"), np.random.default_rng(1)
    wave = len(study.waves) - 2
    study = study.with_proposals([random.random((len(w), INPUTS)) for w in study.waves[1:wave]])
    x = np.full((study.waves[wave].start, INPUTS), 0.5)
    for number in range(1, len(x)):
        x[number] = study.quantiles(number)
    results = {f"y{n}": x[:, n] + x[:, n + 1] * x[:, -1] for n in range(OBSERVATIONS)}
    outcomes = pd.DataFrame(results).assign(status="ok")
    return lambda: propose(study, wave, {None: outcomes})


def sobol(cases: int, folder: Path) -> Callable[[], np.ndarray]:
    from pickett.analysis.sobol import sobol_indices

    factors = [f"x{n}" for n in range(FACTORS)]
    outputs = pd.DataFrame({"y": np.random.default_rng(1).random(cases - cases % (FACTORS + 2))})
    return lambda: pd.DataFrame(sobol_indices(factors, outputs)).select_dtypes("number").to_numpy()


if __name__ == "__main__":
    step = {"fit": fit, "sobol": sobol}[sys.argv[1]](int(sys.argv[2]), Path(sys.argv[3]))
    start = time.process_time()
    answer = step()
    print(time.process_time() - start, hashlib.sha256(answer.tobytes()).hexdigest(), flush=True)
    sys.stdin.read()
