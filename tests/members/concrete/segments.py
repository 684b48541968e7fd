"""A pinned column cut into segments, whose sections are cut into fibres. It judges the model column.

It shares no code with Calibeta, and assumes no shape of the deflection. Under a force, the deflection is
found by integrating the curvature of each segment again and again. The column carries the force if that
settles. Forces are in N, and lengths in mm.
"""

from dataclasses import dataclass

import numpy as np

FIBRES, SEGMENTS, ES = 100, 40, 200_000.0


@dataclass
class Column:
    width: float
    depth: float
    bars: np.ndarray
    """The heights of equal bars above mid-depth."""
    steel: float
    fc: float
    fy: float
    length: float
    creep: float = 0.0

    def forces(self, strain, curvature):
        """N and M of planes of strain, for a concrete up to C50."""
        heights = (np.arange(FIBRES) + 0.5 - FIBRES / 2) * self.depth / FIBRES
        share = np.clip((strain[:, None] + curvature[:, None] * heights) / (0.002 * (1 + self.creep)), 0, 1)
        concrete = self.fc * share * (2 - share) * self.width * self.depth / FIBRES
        stress = np.clip(ES * (strain[:, None] + curvature[:, None] * self.bars), -self.fy, self.fy)
        steel = stress * self.steel / len(self.bars)
        return concrete.sum(axis=1) + steel.sum(axis=1), concrete @ heights + steel @ self.bars

    def moment_curvature(self, force):
        """The curve under a force, as far as the concrete does not crush."""
        curvature = np.append(0, np.geomspace(2e-5, 0.1, 250)) / self.depth
        low, high = np.full(len(curvature), -0.1), np.full(len(curvature), 0.1)
        for _ in range(30):
            strain = (low + high) / 2
            below = self.forces(strain, curvature)[0] < force
            low, high = np.where(below, strain, low), np.where(below, high, strain)
        top, pivot = strain + curvature * self.depth / 2, strain + curvature * self.depth / 14
        whole = (top <= 0.0035 * (1 + self.creep)) & (pivot <= 0.002 * (1 + self.creep))
        return self.forces(strain, curvature)[1][whole], curvature[whole]

    def stands(self, force, ends, bow):
        moments, curvatures = self.moment_curvature(force)
        along, piece = np.linspace(0, 1, SEGMENTS + 1), self.length / SEGMENTS
        lever = ends[0] + (ends[1] - ends[0]) * along + bow * np.sin(np.pi * along)
        influence = (
            np.minimum.outer(along, along) * (1 - np.maximum.outer(along, along)) * self.length * piece
        )
        deflection = np.zeros_like(along)
        for _ in range(3000):
            moment = force * (lever + deflection)
            if not len(moments) or abs(moment).max() > moments.max():
                return False
            before = deflection
            deflection = influence @ (np.sign(moment) * np.interp(abs(moment), moments, curvatures))
            if abs(deflection - before).max() < 1e-5:
                return True
        return False

    def stands_as_a_sine(self, force, ends, bow):
        """The model column's own assumption, tried at every point of the curve."""
        moments, curvatures = self.moment_curvature(force)
        return np.any(moments >= force * (ends[0] + bow + curvatures * (self.length / np.pi) ** 2))

    def capacity(self, ends=(0.0, 0.0), bow=0.0, as_a_sine=False):
        """The greatest force, given its eccentricities at the two ends."""
        stands = self.stands_as_a_sine if as_a_sine else self.stands
        low, high = 0.0, self.fc * self.width * self.depth + self.fy * self.steel
        for _ in range(14):
            force = (low + high) / 2
            low, high = (force, high) if stands(force, ends, bow) else (low, force)
        return (low + high) / 2
