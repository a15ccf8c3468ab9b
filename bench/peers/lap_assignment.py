"""The `lap` package's method of Jonker and Volgenant, for a matrix."""

import lap
import numpy
from harness import measure, serve


def run(values: numpy.ndarray, shape: list[int]) -> dict:
    costs = values.reshape(shape)
    return measure(lambda: float(lap.lapjv(costs, extend_cost=shape[0] != shape[1])[0]))


serve(run)
