"""fast_hdbscan, once it is compiled."""

import importlib
from typing import Any

import numba
import numpy
import sklearn.utils
from harness import measure, serve

check_array = sklearn.utils.check_array


def check_array_as_before(array: Any, force_all_finite: bool = True, **options: Any) -> numpy.ndarray:
    """fast_hdbscan 0.2 calls this option by a name that scikit-learn has dropped."""
    return check_array(array, **{"ensure_all_finite": force_all_finite, **options})


def run(points: numpy.ndarray, min_samples: int, threads: int) -> dict:
    sklearn.utils.check_array = check_array_as_before
    model = importlib.import_module("fast_hdbscan").HDBSCAN(min_cluster_size=min_samples, min_samples=min_samples - 1)
    numba.set_num_threads(threads)
    model.fit(points[:1000])
    timed = measure(lambda: model.fit_predict(points))
    return {"milliseconds": timed["milliseconds"], "labels": timed["result"].tolist()}


serve(run)
