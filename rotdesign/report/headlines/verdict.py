"""What the code checks find, and what they leave out."""

from rotdesign.assess.assessment import Assessment
from rotdesign.codes.calculation import Check
from rotdesign.report.wording import counted, shortened


def verdict(assessment: Assessment) -> str:
    counts = assessment.counts
    failed, open_checks = counts["fail"], counts["not evaluated"]
    made = failed + counts["pass"]
    noun = "code check" if assessment.standards else "capacity check"
    the_checks = f"the {counted(made, noun) if made > 1 else f'one {noun}'} made here"
    unevaluated = f"{open_checks} more {'was' if open_checks == 1 else 'were'} not evaluated"
    if failed:
        fails = f"{f'{failed} of ' * (made > 1)}{the_checks} {'fails' if failed == 1 else 'fail'}"
        return f"Fails: {fails}" + (f", and {unevaluated}." if open_checks else ".")
    if not made:
        return "No code check was made" + (f": {unevaluated.replace(' more', '')}." if open_checks else ".")
    passes = f"{the_checks} {'passes' if made == 1 else 'pass'}"
    if open_checks:
        return f"Incomplete: {passes}, but {unevaluated}."
    if not assessment.standards:
        return "No code check was made. The capacities that the project gives are not exceeded."
    return f"{passes[0].upper()}{passes[1:]}."


def not_checked(assessment: Assessment) -> str:
    return f"Not checked: {'; '.join(assessment.not_checked)}."


def governing_checks(assessment: Assessment, passes: int) -> list[Check]:
    """Return the checks that fail, those not evaluated, and the passes nearest their limits."""
    ranked = sorted(assessment.checks, key=lambda check: -round(check.ratio or 0.0, 9))
    with_status = {status: [check for check in ranked if check.status == status] for status in assessment.counts}
    margins = [check for check in with_status["pass"] if check.is_margin]
    return with_status["fail"] + with_status["not evaluated"] + margins[:passes]


def scope(assessment: Assessment) -> str:
    """Return the standards, and the check that is nearest to its limit if none fails."""
    nearest = [check for check in governing_checks(assessment, passes=1) if check.status == "pass"]
    standards = ", ".join(assessment.standards)
    if standards and assessment.checks and all(check.status == "not applicable" for check in assessment.checks):
        return f"{standards}. {shortened(assessment.checks[0].reason, 150)}"
    if not nearest or assessment.counts["fail"]:
        return f"{standards}." if standards else "The project names no standard."
    title = nearest[0].title[0].lower() + nearest[0].title[1:] if nearest[0].title[1].islower() else nearest[0].title
    highest = f"highest ratio of demand to limit is {nearest[0].ratio_text}, for {title}."
    return f"{standards}; the {highest}" if standards else f"The {highest}"


def open_check(check: Check) -> str:
    """Return a check that fails or was not evaluated, with its ratio or its reason."""
    cited = () if check.citation.standard == "Project" else (check.citation.standard, check.citation.clause)
    where = ", ".join(filter(None, (*cited, shortened(check.case, 70))))
    figure = (
        f"ratio {check.ratio_text}." if check.ratio_text else shortened(check.reason, 150) or "nothing is provided."
    )
    return f"{check.title}{f' ({where})' * bool(where)}: {figure}"
