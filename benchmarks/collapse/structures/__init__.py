"""Seeded structures, sized by sizer, loaded to its limit and taken to collapse in OpenSees.

docs/validation.md has the method. Units are kN and m. Only sizer's public interface is used.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and the jobs run side by side
