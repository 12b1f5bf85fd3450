"""Assembling and factorising the stiffness matrix. Where its entries go is worked out once."""

from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import coo_array, diags_array, sparray
from scipy.sparse.linalg import splu

from sizer.arrays import Array

Solver = Callable[[Array], Array]  # loads to displacements, each (freedom, column)

# Up to this many operations a band Cholesky beats SuperLU, on small models by ten times and more.
BAND_OPERATIONS = 2e9


class System:
    def __init__(self, freedoms: Array, size: int) -> None:
        """`freedoms` is (member, freedom at its ends): a number below `size`, or -1 where it is held."""
        self.size = size
        row, column = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
        self._entries = np.flatnonzero((column >= 0) & (row >= column))
        self._row, self._column = row.ravel()[self._entries], column.ravel()[self._entries]
        self._band = int((self._row - self._column).max(initial=0)) + 1
        self._in_band = self._column * self._band + self._row - self._column

    def factorise(self, matrices: Array, diagonal: Array) -> Solver | None:
        """From each member's matrix. None unless their sum is positive definite."""
        if not self.size:
            return np.zeros_like
        entries = matrices.ravel()[self._entries]
        if self.size * self._band**2 > BAND_OPERATIONS:
            return self._sparse(entries, diagonal)
        band = np.bincount(self._in_band, entries, self.size * self._band).reshape(self.size, self._band)
        band[:, 0] += diagonal
        factor, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
        return None if failed else lambda loads: dpbtrs(factor, loads, lower=1)[0]

    def _sparse(self, entries: Array, diagonal: Array) -> Solver | None:
        lower = coo_array((entries, (self._row, self._column)), shape=(self.size, self.size)).tocsc()
        return factorised(lower + lower.T + diags_array(diagonal - lower.diagonal()))


def factorised(matrix: sparray) -> Solver | None:
    """Of a symmetric matrix. None unless it is positive definite."""
    try:
        factor = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    except RuntimeError:
        return None
    definite = np.array_equal(factor.perm_r, factor.perm_c) and np.all(factor.U.diagonal() > 0)
    return factor.solve if definite else None
