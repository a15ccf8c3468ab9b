"""The versions of the native peers, and the kernel that OpenBLAS chose."""

import importlib
import platform
from typing import Optional

from harness import serve

MODULES = {"NumPy": "numpy", "SciPy": "scipy", "scikit-learn": "sklearn", "faiss": "faiss", "lap": "lap"}


def version_of(module: str) -> Optional[str]:
    try:
        return importlib.import_module(module).__version__
    except ImportError:
        return None


def describe_openblas() -> Optional[str]:
    if not version_of("threadpoolctl"):
        return None
    for library in importlib.import_module("threadpoolctl").threadpool_info():
        if library["internal_api"] == "openblas":
            return f"{library['version']} ({library['architecture']} kernel)"
    return None


def versions() -> dict:
    found = {name: version_of(module) for name, module in MODULES.items()}
    return {"Python": platform.python_version(), **found, "OpenBLAS": describe_openblas()}


serve(versions)
