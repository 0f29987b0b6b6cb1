"""`run_study`, and its results."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from rotdesign.api.progress import progress_bars
from rotdesign.assess.provenance import InputFile, input_files, versions
from rotdesign.errors import AnalysisError, InputError
from rotdesign.files.frames import csv_parts
from rotdesign.files.output import Content, require_folder, write_files
from rotdesign.project.project import origin_of
from rotdesign.project.studies.study import Study, load_study
from rotdesign.study import tables
from rotdesign.study.calibration import BINS, calibration_table
from rotdesign.study.run import Run, run_cases
from rotdesign.study.summary import study_warnings

STUDY_FORMAT = 1
_TABLES = ("cases", "demands", "checks", "by_motion", "calibration")
_PLOTS = (
    "design_eccentricity",
    "displacement_increase",
    "moment_increase",
    *(f"calibration-{n}" for n in range(1, BINS + 1)),
)


class _Stored(NamedTuple):
    """A table that is still on disk."""

    parts: Callable[[], Iterable[pd.DataFrame]]


class _Table:
    """A field that holds a DataFrame, which is loaded when it is first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, results: object, table: pd.DataFrame | _Stored) -> None:
        vars(results)[self._name] = table

    def __get__(self, results: object, owner: type | None = None) -> pd.DataFrame:
        if results is None:
            raise AttributeError(self._name)  # By this a dataclass learns that the field has no default.
        if isinstance(stored := vars(results)[self._name], _Stored):
            first, *others = stored.parts()
            filled = [part for part in (first, *others) if len(part)]
            vars(results)[self._name] = pd.concat(filled, ignore_index=True) if filled else first
        table: pd.DataFrame = vars(results)[self._name]
        return table


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class StudyResults:
    """The tables of a study, as in its CSV files. Each is loaded when it is first read, and may have no rows."""

    cases: _Table = _Table()
    demands: _Table = _Table()
    checks: _Table = _Table()
    by_motion: _Table = _Table()
    calibration: _Table = _Table()
    reused: int
    """The number of cases that an earlier run had finished."""

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the statistics alone do not show, such as cases left out, or a key that changed no result."""
        details = (part for name in ("demands", "checks", "by_motion") for part in self._parts(name))
        return tuple(study_warnings(self.cases, details))

    def _parts(self, name: str) -> Iterator[pd.DataFrame]:
        """Yield those that have rows, without loading the table."""
        table = vars(self)[name]
        return filter(len, table.parts() if isinstance(table, _Stored) else [table])

    def __getstate__(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in (*_TABLES, "reused")}

    def __repr__(self) -> str:
        return f"StudyResults(reused={self.reused})"


def run_study(
    study: str | PathLike[str] | Mapping[str, object],
    out: str | PathLike[str] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    progress: bool = False,
) -> StudyResults:
    """Run a study file, or a mapping with the same content.

    With `out`, results are saved there as they come, and a later call resumes. `workers` is the number of local
    processes, by default one a core. `scheduler` is the address of a Dask scheduler to use instead.
    """
    if workers is not None and (workers < 1 or scheduler is not None):
        raise InputError("The number of workers is not usable", "Give 1 or more, and none with a scheduler")
    loaded, folder = load_study(study), None if out is None else Path(out)
    if folder:
        require_folder(folder)
    with progress_bars(progress) as track:
        run = run_cases(loaded, folder, workers, scheduler, track)
    parts = run.records.parts

    results: StudyResults = StudyResults(
        cases=_Stored(lambda: [tables.cases_table(loaded.sweep, parts())]),
        demands=_Stored(lambda: map(tables.demands_table, parts())),
        checks=_Stored(lambda: map(tables.checks_table, parts())),
        by_motion=_Stored(lambda: map(tables.motions_table, parts())),
        calibration=_Stored(lambda: [_calibration(loaded, results)]),
        reused=run.reused,
    )
    if folder:
        _write(run, results, folder, report)
    return results


def _calibration(study: Study, results: StudyResults) -> pd.DataFrame:
    by_motion = results._parts("by_motion") if study.family else ()
    return calibration_table(results.cases if study.family else results.cases[:0], by_motion, study.sweep.keys)


def _csv(parts: Iterable[pd.DataFrame]) -> Iterator[str]:
    return (text for index, part in enumerate(parts) for text in csv_parts(part, header=not index))


def _write(run: Run, results: StudyResults, folder: Path, report: bool) -> None:
    study = run.study
    frames = {"cases": results.cases, "calibration": results.calibration}
    filled = (name for name in _TABLES if next(results._parts(name), None) is not None)
    files: dict[str, Content] = {f"{name}.csv": _csv(results._parts(name)) for name in filled}
    inputs = list(input_files(origin_of(study.project), run.checksums))
    if study.content:
        inputs.insert(0, InputFile(study.path.name, hashlib.sha256(study.content).hexdigest()))
    failure = None
    if report:
        from rotdesign.report.pdf import render_pdf
        from rotdesign.study.report import plots, render_study

        pictures = plots(study, results.cases, results.calibration)
        files |= {f"plots/{stem}.svg": picture.svg for stem, picture in pictures.items()}
        files["study.html"] = html = render_study(study, frames, pictures, inputs, results.warnings)
        try:
            files["study.pdf"] = render_pdf(html, {study.path.name: study.content} if study.content else {})
        except AnalysisError as error:
            failure = error
    summary = {
        "format": STUDY_FORMAT,
        "name": study.name,
        "cases": results.cases["status"].value_counts().to_dict(),
        "seed": study.seed,
        "inputs": [file._asdict() for file in inputs],
        "versions": versions(),
        "warnings": results.warnings,
    }
    files["study.json"] = json.dumps(summary, indent=2, ensure_ascii=False) + "\n"
    ours = ["study.pdf", "study.html", *(f"{name}.csv" for name in _TABLES), *(f"plots/{stem}.svg" for stem in _PLOTS)]
    write_files(folder, files, superseded=ours, inputs=run.checksums)
    if failure:
        raise AnalysisError(f"{failure} The tables and study.html stand in {folder}.") from failure
