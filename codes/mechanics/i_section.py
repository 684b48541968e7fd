"""Geometry and elastic buckling of a doubly symmetric I-section, which the steel codes share."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from codes import Array
from codes.steps import gives, step

_FILLET_AREA = 1 - np.pi / 4  # over r²
_FILLET_CENTROID = (10 - 3 * np.pi) / (12 - 3 * np.pi)  # from the corner, over r
_POISSON = 0.3


@dataclass(frozen=True)
class ISection:
    """Depth d, flanges bf by tf, a web tw thick, and root fillets of radius r."""

    d: Array
    bf: Array
    tw: Array
    tf: Array
    r: Array
    welded: bool
    is_braced: ClassVar[bool] = False

    @cached_property
    @gives("hw", "Depth between the flanges", "mm")
    def web(self) -> Array:
        return np.maximum(self.d - 2 * self.tf, 1e-6)

    @cached_property
    @gives("h", "Flat depth of the web", "mm")
    def h(self) -> Array:
        """Flat depth of the web, between the fillets."""
        return np.maximum(self.web - 2 * self.r, 1e-6)

    @cached_property
    @gives("ho", "Distance between the flanges' centres", "mm")
    def ho(self) -> Array:
        return self.web + self.tf

    @property
    @gives("λf", "Slenderness of the flange")
    def flange_ratio(self) -> Array:
        """b/t of a flange, from the middle of the web."""
        return self.bf / (2 * self.tf)

    @property
    @gives("λw", "Slenderness of the web")
    def web_ratio(self) -> Array:
        return self.h / self.tw

    @property
    @gives("kc", "Restraint of the flange by the web")
    def kc(self) -> Array:
        """How well the web restrains a flange (AISC 360, table B4.1; NBR 8800:2008, F.2)."""
        return np.clip(4 / np.sqrt(self.web_ratio), 0.35, 0.76)

    @cached_property
    def fillets(self) -> Array:
        if not np.any(self.r):
            return 0.0
        return step("Ar", "Area of the fillets", 4 * _FILLET_AREA * self.r**2, "mm²")

    @cached_property
    @gives("A", "Area of the section", "mm²")
    def A(self) -> Array:
        return 2 * self.bf * self.tf + self.web * self.tw + self.fillets

    @cached_property
    @gives("Ix", "Inertia about the strong axis", "mm⁴")
    def Ix(self) -> Array:
        flanges = 2 * self.bf * self.tf * (self.tf**2 / 12 + (self.d - self.tf) ** 2 / 4)
        fillets = self.fillets * (self.web / 2 - _FILLET_CENTROID * self.r) ** 2
        return flanges + self.web * self.tw * self.web**2 / 12 + fillets

    @cached_property
    @gives("Iy", "Inertia about the weak axis", "mm⁴")
    def Iy(self) -> Array:
        plates = (2 * self.tf * self.bf * self.bf**2 + self.web * self.tw * self.tw**2) / 12
        return plates + self.fillets * (self.tw / 2 + _FILLET_CENTROID * self.r) ** 2

    @cached_property
    @gives("W", "Elastic section modulus", "mm³")
    def W(self) -> Array:
        """Elastic modulus about the strong axis."""
        return self.Ix / (self.web / 2 + self.tf)

    @cached_property
    @gives("Z", "Plastic section modulus", "mm³")
    def Z(self) -> Array:
        """Plastic modulus about the strong axis."""
        fillets = self.fillets * (self.web / 2 - _FILLET_CENTROID * self.r)
        return self.bf * self.tf * self.ho + self.tw * self.web**2 / 4 + np.maximum(fillets, 0)

    @property
    @gives("Wy", "Elastic modulus about the weak axis", "mm³")
    def Wy(self) -> Array:
        return 2 * self.Iy / self.bf

    @property
    @gives("Zy", "Plastic modulus about the weak axis", "mm³")
    def Zy(self) -> Array:
        fillets = self.fillets * (self.tw / 2 + _FILLET_CENTROID * self.r)
        return self.tf * self.bf**2 / 2 + self.web * self.tw**2 / 4 + fillets

    @cached_property
    @gives("J", "Torsion constant", "mm⁴")
    def J(self) -> Array:
        """Torsion constant: of thin plates, or with fillets by El Darwish and Johnston (1965)."""
        bf, tw, tf, r = self.bf, self.tw, self.tf, self.r
        thin = (2 * bf * tf * tf**2 + self.ho * tw * tw**2) / 3
        if not np.any(r):
            return thin
        plates = (2 * np.maximum(bf - 0.63 * tf, 0) * tf * tf**2 + self.web * tw * tw**2) / 3
        D = ((tf + r) ** 2 + tw * (r + tw / 4)) / (2 * r + tf)
        alpha = -0.042 + (0.2204 * tw + 0.1355 * r) / tf - (0.0865 * r + 0.0725 * tw) * tw / tf**2
        D = step("D", "Circle inscribed in a junction", D, "mm")
        alpha = step("αJ", "Coefficient of a junction", np.maximum(alpha, 0))
        return np.where(r > 0, plates + 2 * alpha * (D**2) ** 2, thin)[()]

    @cached_property
    @gives("Cw", "Warping constant", "mm⁶")
    def Cw(self) -> Array:
        return self.Iy * self.ho**2 / 4

    @cached_property
    @gives("ry", "Radius of gyration about the weak axis", "mm")
    def ry(self) -> Array:
        return np.sqrt(self.Iy / self.A)

    @property
    @gives("rmin", "Least radius of gyration", "mm")
    def least_radius(self) -> Array:
        return np.sqrt(np.minimum(self.Ix, self.Iy) / self.A)

    @cached_property
    def braced(self) -> "ISection":
        return BracedSection(self.d, self.bf, self.tw, self.tf, self.r, self.welded)

    def perimeter(self, slab: bool = False) -> Array:
        """The perimeter that a fire heats. A `slab` covers the top of the upper flange."""
        return 2 * self.d + (3 if slab else 4) * self.bf - 2 * self.tw - (8 - 2 * np.pi) * self.r

    @property
    @gives("Am", "Section factor", "1/m")
    def section_factor(self) -> Array:
        """u/A in 1/m, heated all round."""
        return 1000 * self.perimeter() / self.A

    @property
    @gives("Am", "Section factor", "1/m")
    def section_factor_under_slab(self) -> Array:
        return 1000 * self.perimeter(slab=True) / self.A

    @gives("Nez", "Elastic load of torsional buckling", "N")
    def torsional_load(self, E: Array, length: Array) -> Array:
        """The elastic load at which a column twists (NBR 8800:2008, E.1.1)."""
        G = step("G", "Shear modulus", E / (2 * (1 + _POISSON)), "MPa")
        return (np.pi**2 * E * self.Cw / length**2 + G * self.J) * self.A / (self.Ix + self.Iy)

    @gives("Ne", "Elastic buckling load", "N")
    def buckling_load(self, E: Array, length: Array, torsional: bool) -> Array:
        """Ne, the least elastic buckling load, flexural or torsional."""
        flexural = np.pi**2 * E / length**2 * np.minimum(self.Ix, self.Iy)
        flexural = step("Nef", "Elastic load of flexural buckling", flexural, "N")
        return np.minimum(flexural, self.torsional_load(E, length)) if torsional else flexural


class BracedSection(ISection):
    """A section that can buckle only about its strong axis. It has the inertia Ix about both, so that any
    formula for a column gives the resistance about that axis."""

    is_braced = True

    @cached_property
    def Iy(self) -> Array:
        return self.Ix
