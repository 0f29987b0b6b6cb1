"""Seeded suites of six-component motions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from threadpoolctl import threadpool_limits

from rotdesign.errors import AnalysisError, InputError
from rotdesign.footprint import Footprint
from rotdesign.motion import COMPONENTS, Motion
from rotdesign.numerics import Array, ComplexArray
from rotdesign.stochastic.bounds import require
from rotdesign.stochastic.coupling import Coupling, RotationModel, cross_spectra, independent_densities
from rotdesign.stochastic.peaks import PeakEstimate, estimate_peaks
from rotdesign.stochastic.sources import DAMPING, DEFAULT_PERIODS, Source, TargetSpectrum
from rotdesign.stochastic.synthesis import Synthesizer
from rotdesign.threads import in_threads

MISFIT_LIMIT = 0.10
_MOST_MOTIONS = 1000
_PERIODS_PER_DECADE = 100


@dataclass(frozen=True, eq=False)
class Suite:
    """Simulated motions in the structure's axes, and what a report shows of them."""

    name: str
    seed: int
    motions: tuple[Motion, ...] = field(repr=False)
    source: Source
    model: RotationModel
    direction: float
    duration: float
    """Of the shaking [s]. The window is twice as long."""
    upper_frequency: float
    """The motions hold nothing above this [Hz]."""
    periods: Array = field(repr=False)
    """The matching range, or 0.05 to 5 s where nothing is matched."""
    mean_spectra: Array = field(repr=False)
    """Suite mean of the 5 % damped pseudo-acceleration, of shape (3, periods), for x, y and z."""
    target_spectra: Array | None = field(repr=False)
    """Of x, y and z, where the source is a target spectrum."""
    misfit: float | None
    """The largest |mean/target − 1| over the periods and the three translations."""
    omega: Array = field(repr=False)
    """An even grid [rad/s] up to the upper frequency."""
    surface_densities: Array = field(repr=False)
    """The horizontal and the vertical density on `omega`. Those of a matched suite are measured on its motions."""
    rotator: "_Rotator" = field(repr=False)
    footprint: Footprint | None = None
    """The stiff base whose rotations the motions have; None for those of one point."""

    def on_footprint(self, footprint: Footprint, direction: float | None = None) -> Self:
        """Return the same translations and the same random draws, with the rotations of a stiff base.

        `direction` [rad] sends the waves along another path.
        """
        direction = self.direction if direction is None else direction
        grid, log = self.rotator.grid, _log(self.source, self.model, self.rotator.grid, direction, footprint)
        coupling = self.model.coupling(grid.omega, direction, footprint)
        motions = tuple(
            replace(
                motion,
                acceleration=np.vstack([motion.translation, self.rotator.rotation(coupling, drivers)]),
                log=(motion.log[0], *log),
            )
            for motion, drivers in zip(self.motions, self._drivers, strict=True)
        )
        return replace(self, motions=motions, direction=direction, footprint=footprint)

    @cached_property
    def _drivers(self) -> list[ComplexArray]:
        return [self.rotator.drivers(motion.translation, index) for index, motion in enumerate(self.motions)]

    @cached_property
    def simulated_densities(self) -> Array:
        """Suite mean of the smoothed periodograms, of shape (6, frequencies), to set beside `model_densities`."""
        grid = self.rotator.grid
        return _mean_densities(grid, self.motions)[:, grid.band > 0]

    @property
    def model_densities(self) -> Array:
        """The model's density of each component on `omega`, of shape (6, frequencies)."""
        return np.asarray(np.einsum("fii->if", self.cross_spectra(self.omega)).real)

    def cross_spectra(self, omega: Array) -> ComplexArray:
        """Return the model's matrix in the structure's axes, of shape (frequencies, 6, 6)."""
        horizontal, vertical = (np.interp(omega, self.omega, row, right=0.0) for row in self.surface_densities)
        return cross_spectra(self.model, omega, horizontal, vertical, self.direction, self.footprint)

    def estimate_peaks(self, omega: Array, transfer: ComplexArray) -> PeakEstimate:
        """Return the random-vibration estimate of the suite-mean peak of linear responses.

        `transfer` has the shape (…, 6, frequencies): the response to exp(+iωt) in each ground acceleration. A load
        combination is its factors times those six rows. `RESPONSE_OMEGA` is a suitable grid.
        """
        if transfer.shape[-2:] != (6, len(omega)) or not np.isfinite(transfer).all():
            raise AnalysisError("The random-vibration estimate needs finite transfer functions from the six inputs.")
        # The motions are linear between their samples, which weakens the highest frequencies.
        weakening = np.sinc(omega * self.motions[0].dt / math.tau) ** 4
        rows = np.moveaxis(transfer.reshape(-1, 6, len(omega)), -1, 0)
        density = np.einsum("fri,fri->rf", rows @ self.cross_spectra(omega), rows.conj()).real * weakening
        return estimate_peaks(omega, np.maximum(density, 0.0).reshape(*transfer.shape[:-2], len(omega)), self.duration)


def simulate_suite(
    name: str,
    count: int,
    seed: int,
    *,
    source: Source,
    model: RotationModel,
    duration: float,
    direction: float = 0.0,
    dt: float = 0.01,
    progress: Callable[[], object] | None = None,
) -> Suite:
    """Return the motions NAME-01, NAME-02, …, each of which depends on the seed and its own number alone.

    `duration` is that of `shaking_duration` [s]. The waves travel at `direction` [rad], counter-clockwise from +x.
    `progress` is called after each motion.
    """
    from rotdesign.signals.spectra import pseudo_acceleration  # Imports numba.

    if not (isinstance(count, int | np.integer) and isinstance(seed, int | np.integer)):
        raise InputError(f"The count is {count!r} and the seed {seed!r}", "Give a whole number for each")
    if not math.isfinite(direction):
        raise InputError("The direction of the waves is not a number", "Give a finite back-azimuth")
    require("number of motions", count, least=1, most=_MOST_MOTIONS)
    require("seed", seed, least=0)
    target = source if isinstance(source, TargetSpectrum) else None
    grid = Synthesizer(duration, dt, target.longest_period if target else None)
    low, high = target.periods if target else DEFAULT_PERIODS
    periods = np.geomspace(low, high, math.ceil(_PERIODS_PER_DECADE * math.log10(high / low)) + 1)
    simulator = _Simulator(source, model, grid)
    rotator = _Rotator(grid, None if target else simulator.surface)
    coupling, steps = model.coupling(grid.omega, direction), _log(source, model, grid, direction, None)
    motions, spectra = [], np.zeros((3, len(periods)))
    with threadpool_limits(1):  # The order of a threaded sum would change the last digits.
        generators = [np.random.default_rng([seed, number]) for number in range(1, count + 1)]
        translations = zip(generators, in_threads(simulator.translation, generators), strict=True)
        for number, (generator, translation) in enumerate(translations, 1):
            rotator.states.append(dict(generator.bit_generator.state))
            rotation = rotator.rotation(coupling, rotator.drivers(translation, number - 1))
            log = (f"Simulated as motion {number} of seed {seed}.", *steps)
            motions.append(Motion(f"{name}-{number:02d}", dt, np.vstack([translation, rotation]), log))
            spectra += pseudo_acceleration(translation, dt, periods, DAMPING) / count
            if progress:
                progress()
    targets, misfit, warnings = _fit(name, target, periods, spectra) if target else (None, None, ())
    band = grid.band > 0
    return Suite(
        name=name,
        seed=seed,
        motions=tuple(motion.warned(*warnings) for motion in motions),
        source=source,
        model=model,
        direction=direction,
        duration=duration,
        upper_frequency=grid.upper_frequency,
        periods=periods,
        mean_spectra=spectra,
        target_spectra=targets,
        misfit=misfit,
        omega=grid.omega[band],
        surface_densities=(_by_direction(_mean_densities(grid, motions)) if target else simulator.surface)[:, band],
        rotator=rotator,
    )


class _Simulator:
    """Draws the translations of a suite."""

    def __init__(self, source: Source, model: RotationModel, grid: Synthesizer) -> None:
        from rotdesign.stochastic.matching import Matcher  # Imports numba.

        self._grid, self._ratios = grid, np.array([[1.0], [1.0], [source.vertical_ratio]])
        self._matcher = Matcher(source, grid) if isinstance(source, TargetSpectrum) else None
        # A target spectrum is that of the surface already.
        site = np.ones((2, 1)) if self._matcher else model.amplification(grid.omega)
        unscaled = source.density(grid.omega, grid.duration) * grid.band**2 * site
        self.surface = unscaled * self._ratios[1:] ** 2
        self._translation_filters = grid.shaping(unscaled[[0, 0, 1]])

    def translation(self, generator: np.random.Generator) -> Array:
        return np.asarray(self._ratios * [self._component(generator, row) for row in self._translation_filters])

    def _component(self, generator: np.random.Generator, shaping: ComplexArray) -> Array:
        def draw() -> Array:
            return self._grid.history(self._grid.noise(generator, 1)[0] * shaping)

        return self._matcher.matched(draw) if self._matcher else draw()


@dataclass(frozen=True, eq=False)
class _Rotator:
    """Gives finished translations their rotations, which so keep their phase against them."""

    grid: Synthesizer
    surface: Array | None
    """The horizontal and the vertical density; None where those of each matched motion are measured on it."""
    states: list[dict[str, Any]] = field(default_factory=list)
    """Of each motion's generator after its translations, so that any footprint meets the same ground."""

    def drivers(self, translation: Array, index: int) -> ComplexArray:
        """Return the transforms of a motion's translations, and of the three noises of a `Coupling`."""
        grid, generator = self.grid, np.random.default_rng()
        generator.bit_generator.state = self.states[index]
        surface = _by_direction(grid.density(translation)) * (grid.band > 0) if self.surface is None else self.surface
        scatter = grid.noise(generator, 3) * grid.shaping(independent_densities(*surface)[3:])
        return np.vstack([grid.transform(translation), scatter])

    def rotation(self, coupling: Coupling, drivers: ComplexArray) -> Array:
        return self.grid.history(np.sum(coupling.gains * drivers[:, None], axis=0))


def _log(
    source: Source, model: RotationModel, grid: Synthesizer, direction: float, footprint: Footprint | None
) -> tuple[str, ...]:
    return (
        f"Translations from {source.description}; the vertical is scaled by {source.vertical_ratio:.3g}.",
        f"Shaking lasts {grid.duration:.3g} s under a Saragoni-Hart window, with nothing above "
        f"{grid.upper_frequency:.3g} Hz.",
        f"Rotations from {model.description}.",
        f"The waves travel at {math.degrees(direction) % 360:.1f}° from +x, counter-clockwise.",
        *([footprint.fit_step()] if footprint else []),
        "Velocities, displacements and angles brought to zero at the end.",
    )


def _mean_densities(grid: Synthesizer, motions: Sequence[Motion]) -> Array:
    return np.asarray(sum(grid.density(motion.acceleration) / len(motions) for motion in motions))


def _by_direction(densities: Array) -> Array:
    """Return the mean of x and y, and z."""
    return np.array([densities[:2].mean(axis=0), densities[2]])


def _fit(name: str, target: TargetSpectrum, periods: Array, means: Array) -> tuple[Array, float, tuple[str, ...]]:
    """Return the targets of x, y and z, the largest misfit of the means, and a warning if it is beyond the limit."""
    targets = np.outer([1.0, 1.0, target.vertical_ratio], target.ordinates(periods))
    rows = 3 if target.vertical_ratio else 2
    errors = means[:rows] / targets[:rows] - 1
    row, column = np.unravel_index(np.abs(errors).argmax(), errors.shape)
    error = float(errors[row, column])
    warning = (
        f"The mean spectrum of suite {name} along {COMPONENTS[row]} is {100 * abs(error):.1f} % "
        f"{'above' if error > 0 else 'below'} its target at {periods[column]:.3g} s, beyond the limit of "
        f"{100 * MISFIT_LIMIT:.0f} %."
    )
    return targets, abs(error), (warning,) if abs(error) > MISFIT_LIMIT else ()
