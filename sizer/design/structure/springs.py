"""Which springs count as supports when members are gathered into spans. The analysis takes each as it is.

A spring is measured by the force that it gives when it moves by the length of a member at its node, against
all the loads on the structure.
"""

import numpy as np

from sizer.analysis.frame import Frame
from sizer.arrays import Array

NEGLIGIBLE = 0.02  # a hundredth of what would brace a column that carried all the loads
RIGID = 100.0  # more than twice what would brace the flange of a beam that carried them
LIGHT_MEMBER = 0.2  # N/mm, for the weight of sections that are still to be chosen


def springs_above(frame: Frame, measure: float) -> Array:
    """(node, 6): the model's springs, less those along x, y and z that are below this measure."""
    model = frame.model
    load = np.linalg.norm(frame.spans.nodal[..., :3], axis=2).sum()
    load += LIGHT_MEMBER * frame.length.sum() * frame.loads.self_weight.any()
    reach = np.zeros(len(model.nodes))
    np.maximum.at(reach, model.ends, frame.length[:, None])
    springs = model.springs.copy()
    springs[:, :3] *= springs[:, :3] * reach[:, None] >= measure * load
    return springs
