"""Type names shared by the whole package."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

__all__ = ["Array", "ArrayLike", "Indices"]
