"""The collapse load of a scenario with given sections: the least over its cases and imperfections."""

from dataclasses import dataclass

import numpy as np

from .elastic import Elastic
from .imperfections import patterns
from .mesh import divide
from .nonlinear import collapse_factor
from .structure import Scenario, loading, read

CEILING = 1.6


@dataclass(frozen=True)
class Collapse:
    factor: float  # on the design loads, and divided by γM1
    alpha_cr: float
    mode: str  # the imperfection that gave it
    alpha_global: float = np.inf  # of the lowest mode in which the nodes move

    @property
    def limit(self) -> float:
        """From αcr = 10, EN 1993-1-1 5.2.1(3) itself neglects a tenth; or 1 / αcr, if only single members are lower."""
        if self.alpha_cr >= 10:
            return 0.90
        return max(0.90, 0.95 - 1 / self.alpha_global) if self.alpha_global >= 10 else 0.95


def collapse(scenario: Scenario, ceiling: float = CEILING) -> Collapse:
    structure = read(scenario)
    gamma = scenario.get("rules", {}).get("gamma_M1", 1.05 if scenario.get("code") in ("CE", "CTE") else 1.0)
    least = Collapse(np.inf, np.inf, "")
    for case in scenario["load_cases"].values():
        loads = loading(scenario, structure, case)
        coarse = Elastic(divide(structure, loads, np.zeros(len(structure.members))))
        elastic = Elastic(divide(structure, loads, coarse.compression))
        lowest, of_nodes = elastic.modes(3)
        alpha_cr = lowest[0].factor if lowest else np.inf
        for mode, offsets in patterns(elastic, lowest, of_nodes):
            factor = collapse_factor(elastic.mesh, offsets, gamma * min(ceiling, least.factor)) / gamma
            if factor < least.factor - 1e-6:
                least = Collapse(
                    factor, float(alpha_cr), mode, float(of_nodes[0].factor) if of_nodes else np.inf
                )
    return least
