"""How far a structure moves in each buckling mode, from an imperfection of that shape and from its loads.

An amplitude is the steepest slope. With the imperfection a, the first-order movement q, the load factor f and
the amplitude X that is reached, equilibrium in the mode is

    d (1 - g X) = f (q + X / alpha - g q X),    d = X - a - g (X² - a²) / 2.

g is how fast the mode's own axial forces soften it. Without it, this is the usual 1 / (1 - f / alpha). With it,
two shallow struts snap through at 0.385 E A θ³, as they do in von Mises's closed form.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sizer.arrays import Array

# A structure that has moved this far, in rad, has buckled: beyond it, what small rotations leave out begins to tell.
# A pin-ended strut of slenderness 2.5 is as steep when it fails.
STEEPEST = 0.09
STEPS = np.linspace(0, 1, 49)[:, None] ** 2


@dataclass(frozen=True)
class Amplitudes:
    """Arrays are by mode."""

    alpha: Array
    imperfection: Array
    first_order: Array
    softening: Array

    @cached_property
    def _path(self) -> tuple[Array, Array]:
        """(step, mode): the load factor, and the elastic part of the movement."""
        a, q, g = self.imperfection, self.first_order, self.softening
        X = a + STEPS * (1 / np.maximum(g, 1 / (STEEPEST + a + self.alpha * q)) - a).clip(0)
        d = X - a - g * (X**2 - a**2) / 2
        return d * (1 - g * X) / (q * (1 - g * X) + X / self.alpha), d

    @property
    def limit(self) -> Array:
        """The highest load factor on the path."""
        return self._path[0].max(axis=0)

    @property
    def left(self) -> Array:
        """The share of alpha_cr that the softening leaves."""
        return (self.limit / replace(self, softening=0 * self.softening).limit).clip(1e-3, 1)

    def added(self, factor: Array) -> Array:
        """The movement beyond first order at this load factor, below the limit, and for a unit of it."""
        f, d = self._path
        after = (f >= factor).argmax(axis=0).clip(1)
        pair = np.stack([after - 1, after]), np.arange(len(after))
        (f0, f1), (d0, d1) = f[pair], d[pair]
        moved = d0 + (d1 - d0) * (factor - f0) / (f1 - f0).clip(1e-300)
        return (moved / factor.clip(1e-300) - self.first_order).clip(0)
