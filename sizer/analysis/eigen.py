"""The lowest buckling factors of a sparse linear problem."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import sparray
from scipy.sparse.linalg import eigsh

from sizer.analysis.system import factorised
from sizer.arrays import Array

DENSE = 300  # freedoms, up to which every mode is solved for
FIRST = 8  # modes that are sought at first in a larger problem


def lowest_modes(stiffness: sparray, geometric: sparray, below: float) -> tuple[Array, Array]:
    """The positive factors under `below` in rising order, and their (freedom, mode) shapes."""
    size = stiffness.shape[0]
    if factorised(stiffness - below * geometric):
        return np.zeros(0), np.zeros((size, 0))
    wanted = FIRST
    while True:
        if whole := size <= max(DENSE, 4 * wanted):
            inverse, shapes = eigh(geometric.toarray(), stiffness.toarray(), check_finite=False)
        else:
            start = np.random.default_rng(0).standard_normal(size)
            inverse, shapes = eigsh(geometric, wanted, stiffness.tocsc(), which="LA", v0=start, tol=1e-6)
        if whole or inverse.min() < 1 / below:
            kept = np.argsort(-inverse)[: np.count_nonzero(inverse > 1 / below)]
            return 1 / inverse[kept], shapes[:, kept]
        wanted *= 2
