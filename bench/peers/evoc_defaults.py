"""EVoC with its defaults. It is imported from wherever PYTHONPATH says."""

import numba
import numpy
from evoc import EVoC
from harness import measure, serve, time_once


def run(points: numpy.ndarray, threads: list[int], is_long: bool) -> list[dict]:
    def count_groups(data: numpy.ndarray = points) -> int:
        return int(EVoC().fit_predict(data).max()) + 1

    # This compiles it.
    count_groups(points[:2000])
    runs = []
    for count in threads:
        numba.set_num_threads(count)
        runs.append((time_once if is_long else measure)(count_groups))
    return runs


serve(run)
