"""Every check of a joint, whatever its make."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note
from sizer.rules.joints import ranges
from sizer.rules.joints.chords import add_end_plate
from sizer.rules.joints.findings import Breach, Design, uncovered
from sizer.rules.joints.gussets import lapped_joint
from sizer.rules.joints.profiles import Form
from sizer.rules.joints.seams import Host
from sizer.rules.joints.site import Band, Bar, Site
from sizer.rules.joints.tubes import tube_joint, tubes_pass

# What a web member may bring besides its axial force, as stresses over fy.
NEGLIGIBLE_BENDING = 0.01
SMALL_SHEAR = 0.05


class Make(Enum):
    """Besides the hosts of a gusset."""

    PLATE = auto()  # no chord passes: every bar ends on a gusset
    TUBES = auto()  # welded to each other
    SPLICE = auto()  # two lengths of chord and nothing else


@np.errstate(all="ignore")
def design_of(site: Site, make: Make | Host) -> Design:
    if make is Make.TUBES:
        design = tube_joint(site)
    elif make is Make.SPLICE:
        design = Design(site)
    elif make is Make.PLATE:
        design = lapped_joint(
            replace(site, braces=tuple(_with_couple(bar, site) for bar in site.braces)), None
        )
    else:
        design = lapped_joint(site, make)
    return _finished(design)


@np.errstate(all="ignore")
def price_of(site: Site, make: Make | Host) -> Array:
    """The steel that each joint adds, kg; infinite where it fails or is not verified."""
    if make is Make.TUBES:
        return np.where(tubes_pass(site), _finished(Design(site)).price(), np.inf)
    return design_of(site, make).price()


def with_shear(brace: Bar) -> Bar:
    """The small shear at a hinge is added to the size of the axial force."""
    return _enlarged(brace, brace.V)


def _enlarged(bar: Bar, extra: Array) -> Bar:
    if not extra.any():
        return bar
    return replace(bar, N=Band(bar.N.mid + np.copysign(extra, bar.N.mid), bar.N.slack))


def lapped_moment(bar: Bar, site: Site) -> Array:
    """What a bar that ends on a free gusset passes to it in the plane, unless it is secondary."""
    return bar.M * ~_secondary(site)


def _with_couple(bar: Bar, site: Site) -> Bar:
    """The moment is replaced by an axial force that asks as much of the welds and of the plate.

    Each line of welds must take M / h besides its share, and a strip of width h yields under M as under 4 M / h.
    """
    lever = np.minimum(np.minimum(bar.left, bar.right), bar.section.h / 4)
    return replace(_enlarged(bar, lapped_moment(bar, site) / lever), M=np.zeros_like(bar.M))


def _finished(design: Design) -> Design:
    site = design.site
    add_end_plate(design)
    # The first breach is the reason given, so those that other sections would hardly mend go first.
    if site.chords and site.chords[0].section.form[0] >= Form.CHS:
        design.breaches[:0] = ranges.of_pins(site) if site.braces else ()
        design.breaches += ranges.of_cold_corners(site)
    design.breaches[:0] = _moments(site)
    return design


def _secondary(site: Site) -> Array:
    bars = (*site.chords, *site.web)
    slender = np.all([bar.length >= ranges.LEAST_LENGTH * bar.section.h for bar in bars], axis=0)
    return slender & site.terms.triangulated


def _moments(site: Site) -> Iterator[Breach]:
    """A chord may be bent. A web member may not, nor the two sides of a bare corner: that is a frame's knee."""
    reason = Note('a member brings a moment or a large shear to the joint; hinge it, or use model = "truss"')
    secondary = _secondary(site)
    for bar in site.web:
        yield uncovered(_bent(bar, secondary), reason)
    for chord in () if site.braces else site.chords:
        yield uncovered(_bent(chord, secondary) & (site.kink != 0), reason)


def _bent(bar: Bar, secondary: Array) -> Array:
    s = bar.section
    bending = bar.M / s.Wel + (bar.M_across + bar.T) / s.Wel_across
    bent = ~secondary & (bending > NEGLIGIBLE_BENDING * s.fy)
    return np.any(bent | (SMALL_SHEAR * s.fy < bar.V / s.A), axis=0)
