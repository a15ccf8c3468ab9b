"""The peers of the building blocks: fastcluster's linkage, SciPy's assignment on repeated columns, and UMAP."""

import numpy
from harness import serve, time_once


def linkage(points, method, heights):
    import fastcluster

    run = time_once(lambda: fastcluster.linkage(points, method))
    # It can also link these two without all pairs, which is quicker in few dimensions.
    if method in ("single", "ward") and points.shape[1] < 10:
        run = min(run, time_once(lambda: fastcluster.linkage_vector(points, method)), key=lambda each: each["milliseconds"])
    return {"milliseconds": run["milliseconds"], "difference": float(abs(run["result"][:, 2] / heights - 1).max())}


def repeated_columns(costs, capacity):
    from scipy.optimize import linear_sum_assignment

    repeated = numpy.repeat(costs, capacity, axis=1)
    run = time_once(lambda: linear_sum_assignment(repeated))
    return {"milliseconds": run["milliseconds"], "cost": float(repeated[run["result"]].sum())}


def layout(points):
    from umap import UMAP

    # Below 4,096 rows it takes another path, which would leave this one to be compiled.
    UMAP(metric="cosine", n_jobs=1).fit_transform(points[:4200])
    run = time_once(lambda: UMAP(metric="cosine", n_jobs=1).fit_transform(points))
    return {"milliseconds": run["milliseconds"], "x": run["result"][:, 0].tolist(), "y": run["result"][:, 1].tolist()}


serve(lambda task, **inputs: {"linkage": linkage, "repeatedColumns": repeated_columns, "layout": layout}[task](**inputs))
