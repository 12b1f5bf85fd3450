"""First-order torsion of an open section, EN 1993-1-1 6.2.7(2) and (3).

Vlasov's equation is solved in closed form for a torque at mid-span, an even one, and one at a cantilever's tip.
Those solutions are written in terms that any diagram has, so that they bound its bimoment and its twist from above.
"""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array
from sizer.rules.demands import Demands
from sizer.rules.outcome import Values, only
from sizer.rules.torques import Torques, Twisted, twisted_of
from sizer.sections.table import Sections, Shape
from sizer.threads import cached_property
from sizer.units import E, G


def load_eccentricity(s: Sections, d: Demands) -> Array:
    """From the shear centre to the loads along z. A continuous restraint takes their torque.

    Unless stated, they are over a channel's web or a built-up section's centroid, or else through the shear centre.
    """
    web = np.where(s.shape == Shape.CHANNEL, s.tw / 2 - s.left, 0.0)
    misses = ((s.shape == Shape.CHANNEL) | (s.shape == Shape.BUILT_UP)) & ~s.closed
    stated = d.details.load_eccentricity
    return np.where(np.isnan(stated), misses * np.abs(web - s.y0), stated) * ~d.details.continuous


def closed_torque(s: Sections, d: Demands) -> Array:
    """The largest torque on a section that does not warp."""
    if not (d.details.load_eccentricity > 0).any():
        return d.T
    return d.T + load_eccentricity(s, d) * twisted_of(d).of_loads.peak


@dataclass
class Twist:
    sections: Sections
    span: Twisted
    length: Array
    eccentricity: Array

    @cached_property
    def torques(self) -> Torques:
        return self.span.given.plus(self.span.of_loads, self.eccentricity)

    @cached_property
    def warps(self) -> Array:
        return self.sections.Ww > 0

    @cached_property
    def _decay(self) -> Array:
        """The length over which warping dies away."""
        return np.sqrt(E * self.sections.Iw * self.warps / (G * self.sections.It))

    @cached_property
    def _half_wave(self) -> Array:
        return self.length * (1 + self.span.cantilever)

    @cached_property
    def St_Venant(self) -> Array:
        t = self.torques
        return np.minimum(t.peak, t.mean + t.warping * (1 - 1 / np.cosh(self._half_wave / (2 * self._decay))))

    @cached_property
    def _bimoments(self) -> Values:
        """Two bounds. The second tells an even torque from concentrated ones, and is for forks alone."""
        t, a = self.torques, self._decay
        whole = t.bimoment + self.span.restrained * t.mean * self.length
        spread, steps = t.spread * a**2, t.steps * a / 2  # what each gives in a long member
        ratio = t.bimoment / (spread + steps)
        second = spread * (1 - 1 / np.cosh(np.sqrt(2 * ratio))) + steps * np.tanh(ratio)
        forks = only(~self.span.restrained, B_spread=spread, B_steps=steps, bimoment_ratio=ratio, B_2=second)
        return {"B_1": t.warping * a * np.tanh(whole / (t.warping * a)), **forks}

    @cached_property
    def bimoment(self) -> Array:
        return np.nan_to_num(np.fmin(self._bimoments["B_1"], self._bimoments["B_2"]))

    @cached_property
    def angle(self) -> Array:
        t, GIt = self.torques, G * self.sections.It
        return (t.bimoment / (1 + (np.pi * self._decay / self._half_wave) ** 2) + t.mean * self.length) / GIt

    def working(self) -> Values:
        s, t, span = self.sections, self.torques, self.span
        values: Values = {"TEd": t.peak, "Tm": t.mean, "B_0": t.bimoment, "L": self.length, "It": s.It}
        values |= {"twist": self.angle, "cantilever": span.cantilever, "restrained": span.restrained}
        loads = {
            "e_load": self.eccentricity,
            "V_loads": span.of_loads.peak,
            "M_loads": span.of_loads.bimoment,
        }
        loads |= {"T_given": span.given.peak, "B_given": span.given.bimoment}
        warping = {"Iw": s.Iw, "decay": self._decay, "TwEd": t.warping, **self._bimoments}
        warping |= {"BEd": self.bimoment, "m_T": t.spread, "T_steps": t.steps}
        return (
            values | only(self.eccentricity * span.of_loads.peak > 0, **loads) | only(self.warps, **warping)
        )


def twist_of(s: Sections, d: Demands, shape: Shape) -> Twist | None:
    loaded = shape in (Shape.CHANNEL, Shape.BUILT_UP) and d.My.any() and s.y0.any()
    if not (loaded or (d.details.load_eccentricity > 0).any() or d.lines.stations.T.any()):
        return None
    twist = Twist(s, twisted_of(d), d.z.length, load_eccentricity(s, d))
    return twist if twist.torques.peak.any() else None
