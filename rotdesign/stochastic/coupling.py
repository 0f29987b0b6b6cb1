"""How rotations follow from translations: the form that every model takes, and its 6×6 cross-spectral matrix."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from rotdesign.footprint import Footprint
from rotdesign.numerics import Array, ComplexArray


@dataclass(frozen=True, eq=False)
class Coupling:
    """Rotations as `coherent` · translations + `incoherent` · noise. Both have the shape (frequencies, 3, 3) [1/m].

    The three noises are independent of each other and of the translations. The first two have the density of the
    vertical translation and make rocking; the third has that of a horizontal one and makes torsion.
    """

    coherent: ComplexArray
    incoherent: ComplexArray

    @cached_property
    def gains(self) -> ComplexArray:
        """What each translation and then each noise gives the rotations, of shape (6, 3, frequencies)."""
        return np.ascontiguousarray(np.concatenate([self.coherent, self.incoherent], axis=2).T)

    def turned(self, angle: float) -> Self:
        """Return the coupling of the same wave field turned counter-clockwise about z."""
        cos, sin = math.cos(angle), math.sin(angle)
        turn = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
        # As two long products, which are far quicker than a small one at each frequency.
        pairs = ((self.coherent, np.kron(turn, turn)), (self.incoherent, np.kron(turn, np.eye(3))))
        return type(self)(*((part.reshape(-1, 9) @ matrix.T).reshape(-1, 3, 3) for part, matrix in pairs))


class RotationModel(ABC):
    """A wave field whose three translations are independent, and whose two horizontal ones have one density."""

    @property
    @abstractmethod
    def description(self) -> str:
        """A phrase that names the model, its source and its constants."""

    @property
    @abstractmethod
    def assumed_velocity(self) -> float | None:
        """The horizontal velocity [m/s] to which torsion is about inversely proportional, if there is one."""

    @abstractmethod
    def coupling(self, omega: Array, direction: float, footprint: Footprint | None = None) -> Coupling:
        """Return the coupling in the structure's axes, for waves that travel at `direction` [rad] from +x.

        With a `footprint`, the rotations are those of a stiff base, and the translations those at its centroid.
        """

    def amplification(self, omega: Array) -> Array:
        """Return the horizontal and the vertical density at the surface over those of a rock source, as two rows."""
        return np.ones((2, len(omega)))


def cross_spectra(
    model: RotationModel,
    omega: Array,
    horizontal: Array,
    vertical: Array,
    direction: float = 0.0,
    footprint: Footprint | None = None,
) -> ComplexArray:
    """Return the matrix of x, y, z, rx, ry, rz, of shape (frequencies, 6, 6), from the densities at the surface."""
    coupling = model.coupling(omega, direction, footprint)
    factor = np.zeros((len(omega), 6, 6), dtype=np.complex128)
    factor[:, :3, :3] = np.eye(3)
    factor[:, 3:, :3], factor[:, 3:, 3:] = coupling.coherent, coupling.incoherent
    factor *= np.sqrt(independent_densities(horizontal, vertical)).T[:, None, :]
    return np.asarray(factor @ factor.conj().mT)


def transfer_of(footprint: Footprint, moments: ComplexArray) -> ComplexArray:
    """Return the matrices from the translations to the rotations, frequency first.

    `moments` has the shape (3, 2, 3, frequencies): the moments of each component of the field, for a unit of each
    translation at the centroid.
    """
    return np.asarray(np.moveaxis(footprint.rotations(moments[0], moments[1], moments[2]), -1, 0))


def hermitian_root(matrices: ComplexArray) -> ComplexArray:
    """Return the square roots of 2×2 cross-spectral matrices. Unlike Cholesky's, they bear singular ones."""
    first, second = matrices[:, :1, :1].real, matrices[:, 1:, 1:].real
    mean, spread = (first + second) / 2, np.hypot((first - second) / 2, np.abs(matrices[:, :1, 1:]))
    low, high = np.sqrt(np.maximum([mean - spread, mean + spread], 0.0))  # Of the eigenvalues.
    onto_high = (matrices - (mean - spread) * np.eye(2)) / np.where(spread > 0, 2 * spread, 1.0)
    return np.asarray(low * np.eye(2) + (high - low) * onto_high)


def independent_densities(horizontal: Array, vertical: Array) -> Array:
    """Return the densities of the three translations and of the three noises of a `Coupling`, as six rows."""
    return np.array([horizontal, horizontal, vertical, vertical, vertical, horizontal])
