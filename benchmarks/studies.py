"""Large families under the eleven motions of office.toml, and two workers beside one."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.checks import OFFICE
from benchmarks.measure import ROTDESIGN, Row, run_command

_FAMILIES = {
    "one-story": 'period = { from = "0.2 s", to = "4 s", spacing = "log" }',
    "isolated": 'period = { from = "3 s", to = "5 s" }\nstrength_ratio = { from = 0.04, to = 0.07 }',
    "yielding": 'period = { from = "0.3 s", to = "2 s", spacing = "log" }\nstrength_reduction = { from = 1, to = 6 }',
}
_STUDY = """format = 1
project = '{project}'
[family]
kind = "{kind}"
{keys}
frequency_ratio = {{ from = 1.1, to = 1.5 }}
eccentricity = {{ from = 0, to = 0.1 }}
length = {{ from = "20 m", to = "80 m" }}
[sample]
count = {count}
seed = 1
"""


def study_text(kind: str, count: int, project: Path) -> str:
    return _STUDY.format(project=project, kind=kind, keys=_FAMILIES[kind], count=count)


def _study(kind: str, count: int, workers: int, *flags: str, base: str = "point") -> tuple[float, float, pd.DataFrame]:
    with tempfile.TemporaryDirectory() as scratch:
        project, study = Path(scratch, "office.toml"), Path(scratch, "study.toml")
        project.write_text(OFFICE.read_text(encoding="utf-8").replace('"footprint"', f'"{base}"'), encoding="utf-8")
        study.write_text(study_text(kind, count, project), encoding="utf-8")
        usage = run_command([*ROTDESIGN, "study", study, "--out", scratch, "--workers", str(workers), *flags])
        cases = pd.read_csv(Path(scratch, "cases.csv"))
    if usage.exit_code or cases["torsion_amplification_y"].count() != count:
        raise AssertionError(f"Not every {kind} member was analysed: {dict(cases['status'].value_counts())}")
    return usage.seconds, usage.gigabytes, cases


def run() -> Iterator[Row]:
    for kind in _FAMILIES:  # Compiles the kernels.
        _study(kind, 2, 1, "--no-report")
    for kind, count, base, limit in (
        ("one-story", 10_000, "point", 300),
        ("one-story", 1000, "footprint", None),
        ("isolated", 1000, "footprint", 600),
        ("yielding", 1000, "footprint", 300),
    ):
        seconds, gigabytes, _ = _study(kind, count, 2, base=base)
        job = f"{count:,} {kind} buildings on a {base} under 11 motions, two workers"
        yield Row(job, seconds, "s", at_most=limit, note="with the calibration and the PDF")
        yield Row(f"{job}: peak memory", gigabytes, "GB", at_most=2, note="all processes together")
    (one, many, alone), (two, _, shared) = (_study("one-story", 10_000, workers, "--no-report") for workers in (1, 2))
    pd.testing.assert_frame_equal(alone, shared, check_exact=True)
    note = f"{two:.0f} s against {one:.0f} s for 10,000 buildings with no PDF, start-up included; identical tables"
    yield Row("Two workers beside one", one / two, "times faster", at_least=1.7, note=note)
    few = _study("one-story", 1000, 1, "--no-report")[1]
    yield Row("Ten times the cases: peak memory", many / few, "times", note=f"{few:.2f} to {many:.2f} GB, one worker")
