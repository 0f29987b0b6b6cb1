"""The rotations of a footprint on ground whose coherency is exp(−κ₁·Δs² − κ₂·Δt² − i·k·Δs), s being along the path.

That coherency is the mean of plane waves whose wavenumbers scatter normally about (k, 0), with the variances 2κ₁ and
2κ₂. The integral over all pairs of points is therefore a mean over such waves, each of which is fitted exactly. The
mean of their moments follows the motion at the centroid, and the scatter about it is independent of that motion.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from rotdesign.footprint import Footprint
from rotdesign.numerics import Array, ComplexArray
from rotdesign.stochastic.coupling import Coupling, hermitian_root, transfer_of
from rotdesign.stochastic.synthesis import UPPER_FREQUENCY

_TAIL, _ALIAS = 4.6, 5.0
"""In standard deviations: how far the rule over the scatter reaches, and its margin against aliases."""
_LEAST_NODES, _NODES_PER_RADIAN, _MOST_NODES = 48, 6, 1500
"""The moments are smooth in frequency, so they are found at so many frequencies, and interpolated."""
_BLOCK = 100_000
_TINY = 1e-30


def footprint_coupling(
    footprint: Footprint, omega: Array, velocity: float, losses: Callable[[Array], Array]
) -> Coupling:
    """Return the coupling in the axes of the waves, in which the footprint is given too.

    `losses` gives κ [1/m²] of the shape (2, 2, frequencies): horizontal and vertical, each along and across the path.
    Above the band of simulated motions there is no rotation.
    """
    top = math.tau * UPPER_FREQUENCY
    count = min(_LEAST_NODES + math.ceil(_NODES_PER_RADIAN * 2 * footprint.reach * top / velocity), _MOST_NODES)
    nodes = top * (np.arange(1, count + 1) / count) ** 2
    inside = omega <= top
    means, scatters = [], []
    for at_nodes, at_omega in zip(losses(nodes), losses(omega), strict=True):
        mean, scatter = _moments(footprint, nodes / velocity, at_nodes)
        # Divided by the way in which they grow, they tend to constants under long waves.
        means.append(_interpolated(omega, nodes, mean / nodes) * omega * inside)
        relative = _interpolated(omega, nodes, scatter / (at_nodes.sum(axis=0) + _TINY))
        scatters.append(np.moveaxis(relative * at_omega.sum(axis=0) * inside, -1, 0))
    coherent = transfer_of(footprint, np.einsum("ij,iaf->iajf", np.eye(3), [means[0], means[0], means[1]]))
    incoherent = np.zeros_like(coherent)
    rocking = footprint.rotations(np.zeros((2, 2)), np.zeros((2, 2)), np.eye(2))[:2]
    incoherent[:, :2, :2] = hermitian_root(rocking @ scatters[1] @ rocking.T)
    incoherent[:, 2, 2] = np.sqrt(np.einsum("fii->f", scatters[0]).real) / np.trace(footprint.inertia)
    return Coupling(coherent, incoherent)


def _moments(footprint: Footprint, wavenumber: Array, losses: Array) -> tuple[ComplexArray, ComplexArray]:
    """Return the mean of the waves' moments and their covariance, frequency last."""
    spread = np.sqrt(2 * losses)
    (along, along_weights), (across, across_weights) = (_normal_rule(2 * footprint.reach * s.max()) for s in spread)
    weights = np.outer(along_weights, across_weights).ravel()
    means, scatters = [], []
    for block in np.array_split(np.arange(len(wavenumber)), math.ceil(len(wavenumber) * len(weights) / _BLOCK)):
        k, (first, second) = wavenumber[block, None, None], spread[:, block, None, None]
        vectors = (k + first * along[:, None] + 1j * second * across).reshape(len(block), -1)
        moments = footprint.wave_moments(np.abs(vectors), np.angle(vectors))
        means.append(moments @ weights)
        rest = moments - means[-1][..., None]
        scatters.append(np.einsum("afn,bfn->abf", rest * weights, rest.conj()))
    return np.concatenate(means, axis=-1), np.concatenate(scatters, axis=-1)


def _normal_rule(phase: float) -> tuple[Array, Array]:
    """Return a rule for the mean of exp(i·p·z) over a standard normal z, for any p up to `phase`.

    Gauss's rule needs fewer nodes for a small phase, and the trapezoidal rule for a large one.
    """
    for count in range(3, 7):
        # Gauss's error term, over the variance p² that is sought, must be no more than the trapezoidal rule's alias.
        if phase ** (2 * count - 2) / math.perm(2 * count, count) <= math.exp(-(_ALIAS**2) / 2):
            return _gauss_rule(count)
    step = math.tau / (phase + _ALIAS)
    half = math.floor(_TAIL / step)
    nodes = step * np.arange(-half, half + 1, dtype=np.float64)
    weights = np.exp(-(nodes**2) / 2)
    return nodes, weights / weights.sum()


@cache
def _gauss_rule(count: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(count)
    return nodes, weights / weights.sum()


def _interpolated(omega: Array, nodes: Array, values: ComplexArray) -> ComplexArray:
    rows = [np.interp(omega, nodes, row) for row in values.reshape(-1, len(nodes))]
    return np.array(rows).reshape(*values.shape[:-1], len(omega))
