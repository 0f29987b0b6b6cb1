"""Accidental eccentricity of a system without links, where superposition leaves no history to search for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from rotdesign.analysis.combinations import SENSITIVITY_FACTORS, suite_statistic
from rotdesign.analysis.eccentricity.envelopes import Envelopes
from rotdesign.analysis.eccentricity.result import (
    CODE_ECCENTRICITY,
    Curves,
    Eccentricity,
    EccentricityOptions,
    across,
    margin,
    ratio,
    table_scales,
)
from rotdesign.analysis.sampling import resolved
from rotdesign.engines.case import Case, Factors
from rotdesign.engines.probes import History
from rotdesign.engines.protocol import Solver
from rotdesign.motion import Motion
from rotdesign.numerics import Array
from rotdesign.progress import Progress
from rotdesign.structures.floor import DIRECTIONS
from rotdesign.structures.levels import Levels
from rotdesign.structures.system import System

_ALONG: dict[str, Factors] = {"x": (1, 0, 0, 0, 0, 0), "y": (0, 1, 0, 0, 0, 0)}
_TORSION: Factors = (0, 0, 0, 0, 0, 1)
_STILL: Factors = (0, 0, 0, 0, 0, 0)

_ECCENTRICITY_LIMIT = 1.0
"""A design eccentricity beyond a whole plan width counts as not reached."""
_ONE_SIGN_SCAN = 0.001
"""With one sign a demand can dip before it rises, so the first crossing is bracketed in steps of this size."""
_BREAK_EVEN_LIMIT = 1e4


def superposed_studies(
    system: System,
    solver: Solver,
    motions: Sequence[Motion],
    options: EccentricityOptions,
    progress: Progress = lambda: None,
) -> dict[str, Eccentricity]:
    """Return the study of each direction."""
    assert system.levels
    studies = [_Study(system.levels, direction, options) for direction in DIRECTIONS]
    for motion in (resolved(motion, system) for motion in motions):
        cases = [Case(motion, _TORSION), *(case for study in studies for case in study.cases(motion))]
        histories = solver.histories(cases)
        torsion = next(histories)
        for study in studies:
            study.add(torsion, histories)
        progress()
    names = tuple(motion.name for motion in motions)
    return {study.direction: study.result(names) for study in studies}


def superposed_amplifications(system: System, solver: Solver, motions: Sequence[Motion]) -> dict[str, Array]:
    """Return the suite's target over its baseline for each edge demand, from three solutions a motion."""
    assert system.levels
    edges = {direction: np.array(list(system.levels.edges(direction).values())) for direction in DIRECTIONS}
    peaks: dict[str, list[tuple[Array, Array]]] = {direction: [] for direction in DIRECTIONS}
    for motion in (resolved(motion, system) for motion in motions):
        torsion, *laterals = solver.histories([Case(motion, each) for each in (_TORSION, _ALONG["x"], _ALONG["y"])])
        for (direction, rows), history in zip(edges.items(), laterals, strict=True):
            lateral = np.abs(history.read(rows))
            peaks[direction].append(((lateral + np.abs(torsion.read(rows))).max(axis=1), lateral.max(axis=1)))
    return {direction: ratio(*map(suite_statistic, np.swapaxes(own, 0, 1))) for direction, own in peaks.items()}


@dataclass
class _Study:
    """Gathers one direction's peaks, motion by motion."""

    levels: Levels
    direction: str
    options: EccentricityOptions
    with_torsion: list[Envelopes] = field(default_factory=list)
    with_torque: list[Envelopes] = field(default_factory=list)
    shifted: list[Array] = field(default_factory=list)

    def __post_init__(self) -> None:
        edges = self.levels.edges(self.direction)
        self.keys, self.rows = tuple(edges), np.array(list(edges.values()))
        self.shifts = sorted({CODE_ECCENTRICITY, *self.options.curves} - {0.0})

    def cases(self, motion: Motion) -> Iterator[Case]:
        yield Case(motion, _ALONG[self.direction])
        yield Case(motion, _STILL, force_offset=across(self.direction, 1.0))
        for shift in self.shifts:
            for sign in self.options.sign_values:
                yield Case(motion, _ALONG[self.direction], mass_shift=across(self.direction, sign * shift))

    def add(self, torsion: History, histories: Iterator[History]) -> None:
        """Take this study's `cases` from the histories."""
        lateral, torque = (next(histories).read(self.rows) for _ in range(2))
        self.with_torsion.append(Envelopes.of(lateral, torsion.read(self.rows), (1.0, -1.0)))
        self.with_torque.append(Envelopes.of(lateral, torque, self.options.sign_values))
        peaks = [
            [np.abs(next(histories).read(self.rows)).max(axis=1) for _ in self.options.sign_values] for _ in self.shifts
        ]
        self.shifted.append(np.max(peaks, axis=1))

    def result(self, motions: tuple[str, ...]) -> Eccentricity:
        options, torsion, proposed = self.options, Envelopes.stack(self.with_torsion), Envelopes.stack(self.with_torque)
        baseline, target, equivalent_5 = proposed.at(0.0), torsion.at(1.0), proposed.at(CODE_ECCENTRICITY)
        shifted = {0.0: baseline} | dict(zip(self.shifts, np.swapaxes(self.shifted, 0, 1), strict=True))

        def needed(factor: float) -> Array:
            return (1 - options.tolerance) * suite_statistic(torsion.at(factor))

        design = _design_eccentricity(proposed, needed(1.0), options)
        alone = proposed.first_reaching((1 - options.tolerance) * target).max(axis=1)
        factors = SENSITIVITY_FACTORS if options.sensitivity else ()
        curves = Curves(
            np.array(options.curves),
            np.array([suite_statistic(proposed.at(eccentricity)) for eccentricity in options.curves]),
            np.array([suite_statistic(shifted[eccentricity]) for eccentricity in options.curves]),
        )
        return Eccentricity(
            direction=self.direction,
            options=options,
            motions=motions,
            keys=self.keys,
            table_scales=table_scales(self.levels, self.keys),
            baseline=baseline,
            target=target,
            code_shift=shifted[CODE_ECCENTRICITY],
            equivalent_5=equivalent_5,
            required=proposed.first_reaching(target),
            design=design,
            at_design=None if design is None else suite_statistic(proposed.at(design)),
            sensitivity={factor: _design_eccentricity(proposed, needed(factor), options) for factor in factors},
            scaled_targets={factor: suite_statistic(torsion.at(factor)) for factor in factors},
            break_even=_break_even(suite_statistic(equivalent_5), needed) if options.sensitivity else None,
            curves=curves if options.curves else None,
            by_motion=np.where(alone <= _ECCENTRICITY_LIMIT, alone, np.nan) if options.signs == "both" else None,
        )


def _design_eccentricity(proposed: Envelopes, needed: Array, options: EccentricityOptions) -> float | None:
    def excess(eccentricity: float) -> float:
        return margin(suite_statistic(proposed.at(eccentricity)), needed)

    if excess(0.0) >= 0:
        return 0.0
    step = _ECCENTRICITY_LIMIT if options.signs == "both" else _ONE_SIGN_SCAN
    for count in range(1, round(_ECCENTRICITY_LIMIT / step) + 1):
        if excess(count * step) >= 0:
            return float(brentq(excess, (count - 1) * step, count * step, xtol=1e-10))
    return None


def _break_even(reached: Array, needed: Callable[[float], Array]) -> float | None:
    def excess(factor: float) -> float:
        return margin(reached, needed(factor))

    if excess(0.0) < 0:
        return 0.0
    return None if excess(_BREAK_EVEN_LIMIT) >= 0 else float(brentq(excess, 0.0, _BREAK_EVEN_LIMIT, xtol=1e-10))
