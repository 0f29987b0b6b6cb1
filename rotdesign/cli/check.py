"""`rotdesign check`."""

from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rotdesign.cli import CHECK_FAILED

if TYPE_CHECKING:
    from rotdesign.assess.assessment import Assessment
    from rotdesign.report.press import Press

_MOST_LINES = 8


def check(
    project: Annotated[Path, typer.Argument(help="The project file.")],
    out: Annotated[
        Path | None, typer.Option(help="The folder for the results. Default: out/ and the file's stem.")
    ] = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Write the tables and results.json only.")] = False,
    engine: Annotated[str, typer.Option(help="builtin or opensees.")] = "builtin",
) -> None:
    """Check a structure for rotational ground motion and against its standards, and write the report."""
    from rotdesign.report.press import waiting_press

    folder = out or Path("out", project.stem)
    with nullcontext() if no_report else waiting_press() as press:
        assessment = _run(project, folder, engine, press)
    print(f"\nResults: {folder}" if no_report else f"\nReport: {folder / 'report.pdf'}")
    if assessment.status == "fail":
        raise typer.Exit(CHECK_FAILED)


def _run(project: Path, folder: Path, engine: str, press: "Press | None") -> "Assessment":
    from rotdesign.files.output import require_folder
    from rotdesign.project.project import load_project

    loaded = load_project(project)
    require_folder(folder)

    from rotdesign.api.progress import progress_bars
    from rotdesign.api.saving import write_results
    from rotdesign.assess.run import assess
    from rotdesign.engines import engine_named

    with progress_bars(True) as track:
        assessment = assess(loaded, engine_named(engine), track)
    print(*_summary(assessment.reported), sep="\n", flush=True)
    with progress_bars(True) as track:
        write_results(assessment, folder, track=track, press=press)
    return assessment


def _summary(assessment: "Assessment") -> Iterator[str]:
    from rotdesign.report.headlines import verdict
    from rotdesign.report.headlines.rocking import Rocking
    from rotdesign.report.headlines.torsion import eccentricity_sentences, torsion_paragraphs
    from rotdesign.report.wording import LevelNames, Units

    units, named = Units(assessment.project.project.units), LevelNames(assessment.project.level_names).within
    yield from (assessment.name, f"{verdict.verdict(assessment)} {verdict.scope(assessment)}")
    open_checks = verdict.governing_checks(assessment, passes=0)
    yield from (f"  {item.status:<13} {named(verdict.open_check(item))}" for item in open_checks[:_MOST_LINES])
    if more := len(open_checks[_MOST_LINES:]):
        yield f"  and {more} more that {'fails or was' if more == 1 else 'fail or were'} not evaluated"
    yield from (verdict.not_checked(assessment), "")
    yield from (named(str(paragraph)) for paragraph in torsion_paragraphs(assessment, units))
    yield from filter(None, [" ".join(eccentricity_sentences(assessment))])
    yield from (named(str(paragraph)) for paragraph in Rocking(assessment, units).paragraphs())
    yield from (f"Warning: {warning}" for warning in assessment.warnings[:_MOST_LINES])
    if more := len(assessment.warnings[_MOST_LINES:]):
        yield f"results.json has {more} more."
