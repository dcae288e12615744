"""A very large study's analysis takes bounded memory, and gives the answers of a small one's."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from SALib.analyze import sobol as salib
from scipy.spatial import KDTree
from stand_ins import run, study_of

from pickett.analysis import sobol
from pickett.analysis.fit.likelihood import Likelihood
from pickett.analysis.fit.sampling import Particles
from pickett.analysis.fit.waves import _far_apart


def with_peak_megabytes(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def test_the_likelihood_of_many_particles_is_found_in_little_memory(tmp_path):
    fit = {"observed": {"y": {"value": 0.5, "sd": 0.1}}}
    study = study_of(tmp_path, [{"uniform": [0, 1]}], cases=40, fit=fit)
    likelihood = Likelihood(*run(study, lambda x: {"y": x[0]}), len(study.waves) - 1)
    scores = np.random.default_rng(1).standard_normal((100_001, 1))
    logs, peak = with_peak_megabytes(lambda: likelihood(scores))
    assert peak < 15  # all at once, they take 100 MB
    assert logs[::1000] == pytest.approx(likelihood(scores[::1000]))


def test_many_particles_of_many_inputs_are_moved_in_little_memory():
    particles = Particles(lambda x: np.zeros(len(x)), 20_000, 30, np.random.default_rng(1))
    before = particles.scores.copy()
    _, peak = with_peak_megabytes(lambda: particles.move(1))
    assert peak < 70  # all at once, they take 150 MB
    assert (particles.scores != before).mean() > 0.1
    assert particles.scores.std() == pytest.approx(1, abs=0.01)


def test_a_large_wave_is_spread_out_and_takes_no_row_twice():
    features = np.random.default_rng(1).standard_normal((4 * 20_001, 3))
    rows = _far_apart(features, 20_001)
    assert len(set(rows)) == len(rows) == 20_001

    def widest_gaps(chosen):
        return np.quantile(KDTree(features[chosen]).query(features)[0], 0.99)

    assert widest_gaps(rows) < 0.7 * widest_gaps(range(20_001))


def test_sobol_intervals_from_resamples_in_blocks_are_salibs(monkeypatch):
    values = np.random.default_rng(1).random(4 * 2000)
    whole = salib.analyze({"num_vars": 2, "names": ["a", "b"]}, values, False, 1000, seed=1)
    monkeypatch.setattr(sobol, "MOST_RESAMPLED", 3 * 2000)  # the last block holds one
    outputs = pd.DataFrame({"y": values})
    rows, peak = with_peak_megabytes(lambda: sobol.sobol_indices(["a", "b"], outputs))
    found = pd.DataFrame(rows)
    assert peak < 10  # all at once, they take 100 MB
    assert list(found["index"]) == list(whole["S1"]) and list(found["total"]) == list(whole["ST"])
    assert list(found["high"] - found["index"]) == pytest.approx(whole["S1_conf"], rel=0.1)
    assert list(found["total"] - found["total_low"]) == pytest.approx(whole["ST_conf"], rel=0.1)
