"""The released name of `codes.nbr.nbr8800`, for editions outside Calibeta that import from it."""

from codes.nbr.nbr8800 import *  # noqa: F403
