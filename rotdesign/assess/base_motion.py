"""Repeats the analyses under other rotations of the base: with waves on other paths, or on a footprint for a point."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rotdesign.analysis.eccentricity.result import ratio
from rotdesign.analysis.eccentricity.study import design_eccentricities, torsion_amplifications
from rotdesign.analysis.responses import analyse
from rotdesign.assess.coverage import MINOR
from rotdesign.assess.motions.source import Source
from rotdesign.assess.outcome import Increases, Outcome, Variant
from rotdesign.assess.structures.subject import Job, Subject
from rotdesign.engines.builtin import BuiltinEngine
from rotdesign.errors import AnalysisError, Prominent
from rotdesign.footprint import Footprint
from rotdesign.motion import Motion

_LEAST_CHANGE, _LEAST_SHARE = 0.01, 0.2
"""What rotation adds changes materially if it moves by so much of the lateral demand, and by so much of itself."""


def path_angles(footprint: Footprint) -> dict[str, float]:
    """Return the angles from +x [rad] of the lines along and across the long axis."""
    return {"along": footprint.long_axis, "across": footprint.long_axis + math.pi / 2}


def with_other_waves(outcome: Outcome, subject: Subject, job: Job) -> Outcome:
    """Return the outcome with the paths of a footprint, or with a warning if the project left a footprint unasked."""
    analysis = subject.project.analysis
    if not any(outcome.response.standing):
        return outcome
    if analysis.base_motion is None and not job.headlines_only:
        return replace(outcome, warnings=(*outcome.warnings, *_point_warning(outcome, subject, job)))
    paths, failures = {}, []
    for name, motions in other_paths(job.sources) if analysis.sensitivity else ():
        try:
            paths[name] = _variant(outcome, subject, job, motions, f"Waves {name} the plan")
        except AnalysisError as error:
            failures.append(Prominent(f"The results with waves {name} the plan are left out. {error}"))
    return replace(outcome, paths=paths, warnings=(*outcome.warnings, *failures))


def other_paths(sources: Sequence[Source[object]]) -> Iterator[tuple[str, list[Motion]]]:
    """Yield the motions under waves along and across their footprint, if they have one."""
    if footprint := next((source.footprint for source in sources if source.footprint), None):
        for name, angle in path_angles(footprint).items():
            yield name, [motion for source in sources for motion in source.on_footprint(footprint, angle).motions]


def _variant(outcome: Outcome, subject: Subject, job: Job, motions: Sequence[Motion], label: str) -> Variant:
    system, analysis = outcome.system, subject.project.analysis
    solver = subject.solver(job, system)
    if job.headlines_only:
        return Variant(torsion_amplifications(system, solver, motions) if outcome.eccentricity else {}, {}, None)
    response = analyse(system, solver, motions, vertical=analysis.vertical, progress=job.track(label, len(motions)))
    options = replace(analysis.eccentricity_options(), sensitivity=False, curves=())
    designs = design_eccentricities(system, solver, motions, options) if outcome.eccentricity else {}
    amplifications = {direction: ratio(own.target, own.baseline) for direction, own in designs.items()}
    return Variant(amplifications, {direction: own.design for direction, own in designs.items()}, response)


def _point_warning(outcome: Outcome, subject: Subject, job: Job) -> Iterator[str]:
    if not any(source.refit for source in job.sources):
        return
    motions = [motion for source in job.sources for motion in source.on_footprint(subject.footprint()).motions]
    system, vertical = outcome.system, subject.project.analysis.vertical
    try:  # The built-in engine is quick, and the two engines differ by far less than matters here.
        other = analyse(system, BuiltinEngine().solver(system), motions, vertical=vertical)
    except AnalysisError:
        return
    before, after = _headlines(outcome.increases()), _headlines(Increases.of(other.demands))
    changes = {key: after[key] - old for key, old in before.items()}
    if material := [k for k in changes if abs(changes[k]) > max(_LEAST_CHANGE, _LEAST_SHARE * before[k])]:
        # A result that is too low matters more than one that is too high.
        group, quantity, direction = key = max(material, key=lambda key: (changes[key] > 0, abs(changes[key])))
        yield Prominent(
            f"The whole base turns here with the ground at one point. On its footprint, {group} would add up to "
            f"{100 * after[key]:.1f} % to the {quantity} along {direction}, in place of {100 * before[key]:.1f} %. "
            'For a stiff base, set base_motion = "footprint" in [analysis]; "point" keeps these results.'
        )


def _headlines(increases: Increases) -> dict[tuple[str, str, str], float]:
    """Return the most that torsion and that rocking add to each quantity along x and y."""
    lateral = increases.peaks["lateral"]
    return {
        (group, quantity, direction): float(np.nanmax(shares[keys][major], initial=0.0))
        for (quantity, direction), keys in increases.by_kind().items()
        for major in [lateral[keys] >= MINOR * lateral[keys].max()]
        for group, shares in increases.shares.items()
        if group != "both" and direction != "z"
    }
