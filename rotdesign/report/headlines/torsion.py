"""Whether the standard's allowance covers ground torsion, how sure that is, and what to do about it."""

import math
from collections.abc import Iterator

import numpy as np

from rotdesign.analysis.eccentricity.result import CODE_ECCENTRICITY, Eccentricity
from rotdesign.assess.assessment import Assessment
from rotdesign.assess.coverage import WORST_FIRST, Coverage
from rotdesign.assess.motions.source import given
from rotdesign.report.headlines import Bar, Paragraph
from rotdesign.report.wording import Units, compass_place, percent, percent_beside
from rotdesign.units import Kind

_ALLOWED = "The design allows"
_STATES = {"covered": "is covered", "marginal": "is only just covered", "not covered": "is not covered"}
_OTHER_USES = "The allowance must also cover uncertain mass and stiffness, so do not reduce it."


def torsion_paragraphs(assessment: Assessment, units: Units) -> list[Paragraph]:
    """Return the finding and then the advice. A structure with no floors has neither."""
    coverage = assessment.outcome.coverage
    found = {direction: each for direction, each in coverage.items() if each.adds is not None}
    if not found:
        reason = next((each.reason for each in coverage.values()), None)
        return [Paragraph("Whether the design covers ground torsion was not evaluated.", reason)] if reason else []
    status = next(status for status in WORST_FIRST if any(each.status == status for each in found.values()))
    worst = {direction: each for direction, each in found.items() if each.status == status}
    governing = max(worst.values(), key=lambda each: round((each.adds or 0.0) - (each.allows or 0.0), 9))
    where = f" along {next(iter(worst))}" * (len(worst) < len(coverage))
    finding = f"{_addition(governing, assessment, units)} {_allowance(governing, assessment)}"
    return [
        Paragraph(f"Ground torsion {_STATES[status]}{where}.", finding),
        Paragraph("What to do.", " ".join(_advice(found, governing))),
    ]


def _addition(coverage: Coverage, assessment: Assessment, units: Units) -> str:
    demand, adds, baseline = given(coverage.demand), given(coverage.adds), given(coverage.baseline)
    before, after = (units.text(size, Kind.DISPLACEMENT, 3) for size in (baseline, baseline * (1 + adds)))
    subject = "It" if coverage.status == "not covered" or coverage.is_exempt else "Where the margin is least, it"
    place = compass_place(demand, assessment.project.site.x_axis_azimuth)
    first = (
        f"{subject} adds {percent(adds)} to the {demand.quantity} along {demand.direction} at {place} "
        f"({before} to {after})"
    )
    if coverage.adds_low is None:
        is_measured = all(source.is_measured for source in assessment.sources)
        return f"{first}. " + ("The rotations are measured." if is_measured else "No range was computed for it.")
    varied = "wave speeds" + " and directions" * bool(assessment.outcome.paths)
    if coverage.adds_high is None:
        return f"{first}. Within the likely range of {varied}, the building collapses."
    return f"{first}, and {percent_range(coverage.adds_low, coverage.adds_high)} over the likely {varied}."


def percent_range(low: float, high: float) -> str:
    return f"{percent(low).split()[0]} to {percent(high)}"


def _allowance(coverage: Coverage, assessment: Assessment) -> str:
    if coverage.is_exempt:
        standard = assessment.standards[0]
        return f"{standard} exempts this building from accidental torsion, so the design allows nothing for it."
    rule, allows = coverage.rule[0].upper() + coverage.rule[1:], given(coverage.allows)
    sentence = f"{rule} {'adds' if allows >= 0 else 'lowers that demand by'} {percent(abs(allows))}"
    reached = coverage.adds_high if coverage.status == "covered" and coverage.adds_high else given(coverage.adds)
    if coverage.status != "not covered" and allows < reached:
        tolerance = assessment.project.analysis.tolerance
        return f"{sentence}, which falls short by less than the tolerance of {100 * tolerance:g} %."
    return f"{sentence}."


def _advice(found: dict[str, Coverage], governing: Coverage) -> Iterator[str]:
    short = {direction: each for direction, each in found.items() if each.status != "covered"}
    if not short:
        yield "Nothing: that is too little to matter." if governing.is_exempt else f"Nothing more. {_OTHER_USES}"
        return
    if governing.status == "marginal":
        yield "The design covers the best estimate, but not the top of the range."
    has_torque = all(each.torque_needed is not None for each in short.values())
    by_torque = list(_by_torque(short, governing)) if has_torque else []
    yield from by_torque or _by_factor(short, governing)
    yield "No standard requires this."
    if not (by_torque or governing.is_exempt):
        yield "Keep the results with accidental torsion where they are larger."


def _by_torque(short: dict[str, Coverage], governing: Coverage) -> Iterator[str]:
    def at_least_code(share: float | None) -> float:
        """A mass shift can fall short where a torque of under 5 % would do, but that is no advice to give."""
        return max(given(share), CODE_ECCENTRICITY)

    best = {d: at_least_code(each.torque_needed) for d, each in short.items() if each.status == "not covered"}
    high = {direction: each.torque_needed_high for direction, each in short.items()}
    whole = None if None in high.values() else {direction: at_least_code(share) for direction, share in high.items()}
    if best and max(best.values()) <= CODE_ECCENTRICITY:
        covers_all = whole is not None and max(whole.values()) <= CODE_ECCENTRICITY
        when = "anyway" if governing.is_exempt else "too, as a torque"
        yield f"Enter the 5 % accidental eccentricity in your static load cases {when}."
        reach = "the whole range" if covers_all else "the best estimate"
        yield f"It adds {percent(given(governing.torque_adds))}, which covers {reach}."
        if whole and not covers_all:
            yield f"The whole range needs {_shares({d: e for d, e in whole.items() if e > CODE_ECCENTRICITY})}."
    elif best:
        yield f"Enter an accidental eccentricity of at least {_shares(best)} in your static load cases."
        if whole:
            yield f"The whole range needs {_shares(whole)}."
    elif whole:
        yield f"To cover that too, enter an accidental eccentricity of {_shares(whole)} in your static load cases."


def _by_factor(short: dict[str, Coverage], governing: Coverage) -> Iterator[str]:
    def factors(shares: dict[str, float | None]) -> str:
        return " and ".join(f"{_rounded_up(1 + (s or 0.0), 0.01):.2f} along {d}" for d, s in shares.items())

    best = {direction: each.most_added for direction, each in short.items()}
    high = {direction: each.most_added_high for direction, each in short.items()}
    has_range = None not in high.values()
    opening, shares = ("To cover that too, multiply", high) if governing.status == "marginal" else ("Multiply", best)
    yield (
        f"{opening} the edge displacements and drifts of your analysis without accidental torsion by at least "
        f"{factors(shares if has_range else best)}, the most that any edge gains."
    )
    if has_range and shares is best:
        yield f"The whole range needs {factors(high)}."


def _shares(by_direction: dict[str, float]) -> str:
    return " and ".join(
        f"{100 * _rounded_up(share, 0.005):g} % for forces along {direction}"
        if index == 0
        else f"{100 * _rounded_up(share, 0.005):g} % along {direction}"
        for index, (direction, share) in enumerate(by_direction.items())
    )


def _rounded_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - 1e-9) * step, 6)


def torsion_bars(assessment: Assessment) -> list[Bar]:
    bars = []
    for direction, each in assessment.outcome.coverage.items():
        if each.adds is not None and each.demand:
            others = {"5 % static torque": each.torque_adds, "5 % mass shift": each.shift_adds}
            marks = {_ALLOWED: given(each.allows)} | {name: add for name, add in others.items() if add is not None}
            label = f"{each.demand.quantity.capitalize()} along {direction}: {each.status}"
            bars.append(Bar(label, each.adds, each.adds_low, each.adds_high, marks))
    return bars


def eccentricity_sentences(assessment: Assessment) -> list[str]:
    """Return the design eccentricity, and whether the mass shift falls short."""
    studies = list(assessment.outcome.eccentricity.values())
    if not (studies and assessment.has_torsion):
        return []
    found = [f"{eccentricity_text(s.design)} along {s.direction}" for s in studies if s.design is not None]
    missed = " or ".join(study.direction for study in studies if study.design is None)
    sizes = [f"That design eccentricity is {' and '.join(found)}."] * bool(found)
    sizes += [f"No share was found that adds enough along {missed}."] * bool(missed)
    return [
        "In a response history, ground torsion acts like each floor's inertia force moved by a share of the plan. "
        + " ".join(sizes),
        _mass_shift(min(studies, key=lambda study: study.shift_over_target.min())),
    ]


def _mass_shift(study: Eccentricity) -> str:
    if not study.shift_falls_short:
        if study.shift_over_target.min() >= 1:
            return "Shifting the masses by 5 % gives at least as much as ground torsion."
        return (
            f"Shifting the masses by 5 % gives as much as ground torsion, within {100 * study.options.tolerance:g} %."
        )
    gap = percent_beside(1 - float(np.min(study.shift_over_target)), study.options.tolerance)
    return f"Shifting the masses by 5 % gives up to {gap} less than ground torsion."


def eccentricity_text(eccentricity: float | None) -> str:
    return "not reached" if eccentricity is None else percent_beside(eccentricity, CODE_ECCENTRICITY)
