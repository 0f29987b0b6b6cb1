"""The eccentricity study of any system with floors."""

from collections.abc import Sequence

from rotdesign.analysis.eccentricity.closed_form import superposed_amplifications, superposed_studies
from rotdesign.analysis.eccentricity.result import Design, Eccentricity, EccentricityOptions, ratio
from rotdesign.analysis.eccentricity.search import searched_designs, searched_studies
from rotdesign.analysis.eccentricity.trials import Trials
from rotdesign.engines.protocol import Solver
from rotdesign.motion import Motion
from rotdesign.numerics import Array
from rotdesign.progress import Progress
from rotdesign.structures.floor import DIRECTIONS
from rotdesign.structures.system import System


def study_eccentricity(
    system: System,
    solver: Solver,
    motions: Sequence[Motion],
    options: EccentricityOptions,
    progress: Progress = lambda: None,
) -> dict[str, Eccentricity]:
    """Return the study of each direction."""
    return (searched_studies if system.links else superposed_studies)(system, solver, motions, options, progress)


def design_eccentricities(
    system: System, solver: Solver, motions: Sequence[Motion], options: EccentricityOptions
) -> dict[str, Design]:
    """Return the headlines of that study. With links, they take a small part of its histories."""
    if system.links:
        return searched_designs(system, solver, motions, options)
    studies = superposed_studies(system, solver, motions, options)
    return {direction: Design.of(study) for direction, study in studies.items()}


def torsion_amplifications(system: System, solver: Solver, motions: Sequence[Motion]) -> dict[str, Array]:
    """Return the suite's target over its baseline for each edge demand, and nothing else of the study."""
    if not system.links:
        return superposed_amplifications(system, solver, motions)
    found = {}
    for direction in DIRECTIONS:
        trials = Trials(system, solver, motions, direction, ())
        trials.keep_standing((("torsion", 0.0), ("torsion", 1.0)))
        found[direction] = ratio(*trials.finish([trials.suite("torsion", 1.0), trials.suite("torsion", 0.0)]))
    return found
