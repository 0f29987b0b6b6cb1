"""A family's design eccentricity by each of its main parameters, with bootstrap intervals."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rotdesign.numerics import Array, IndexArray
from rotdesign.project.studies.study import FAMILY
from rotdesign.structures.floor import DIRECTIONS
from rotdesign.study.bootstrap import statistics
from rotdesign.study.tables import key_values, searched

PARAMETERS = tuple(FAMILY + name for name in ("period", "frequency_ratio", "length", "strength_reduction", "hardening"))
LARGER = "larger"
STATISTICS = ("mean", "mean_low", "mean_high", "p84", "p84_low", "p84_high")
_FAULTS = ("shift_falls_short", "shift_lowers_demand")
_COLUMNS = ("direction", "basis", "count", "not_reached", *STATISTICS, *_FAULTS, "left_out")
_ECCENTRICITIES = {**{d: f"design_eccentricity_{d}" for d in DIRECTIONS}, LARGER: "design_eccentricity"}
_MOST_VALUES, BINS = 12, 6


def calibration_table(cases: pd.DataFrame, motions: Iterable[pd.DataFrame], keys: Sequence[str]) -> pd.DataFrame:
    """Return the statistics of all members, of those alike in each parameter, and of those alike in all of them.

    The cases of each value of a varied project key, such as the wave velocity, are kept apart. `motions` are
    parts of the table by motion, of which only the numbers are held.
    """
    is_done = searched(cases).to_numpy()
    values_of = {key: key_values(cases, key) for key in keys if key in PARAMETERS or not key.startswith(FAMILY)}
    names = {key: str(values.name) for key, values in values_of.items()}
    labels = pd.DataFrame({names[key]: _binned(values) for key, values in values_of.items()}, index=cases.index)
    apart = [name for key, name in names.items() if key not in PARAMETERS]
    own = {key.removeprefix(FAMILY): [name] for key, name in names.items() if key in PARAMETERS}
    groupings = {"all": [], **own} | ({"each": [name for (name,) in own.values()]} if len(own) > 1 else {})
    alone = _by_motion(cases, motions)
    members = [_Members.of(cases, alone[direction], direction) for direction in _ECCENTRICITIES]
    rows = []
    for by, columns in groupings.items() if is_done.any() else ():
        grouped = [*apart, *columns]
        for values, group in labels.groupby(grouped, dropna=False) if grouped else [((), labels)]:
            everyone = cases.index.get_indexer(group.index)
            if len(chosen := everyone[is_done[everyone]]):
                label = {"by": by, **dict(zip(grouped, values, strict=True)), "left_out": len(everyone) - len(chosen)}
                rows += [label | row for own in members for row in own.rows(chosen)]
    return pd.DataFrame(rows, columns=["by", *names.values(), *_COLUMNS])


def _by_motion(cases: pd.DataFrame, motions: Iterable[pd.DataFrame]) -> dict[str, Array]:
    """Return each direction's eccentricities, with a row for each case and a column for each motion by name."""
    numbers = pd.Index(cases["case"])
    columns: dict[object, Array] = {}
    for part in motions:
        for motion, rows in part.groupby("motion"):
            if motion not in columns:
                columns[motion] = np.full((len(_ECCENTRICITIES), len(cases)), np.nan)
            found = rows[list(_ECCENTRICITIES.values())].fillna(np.inf).to_numpy(float)
            columns[motion][:, numbers.get_indexer(pd.Index(rows["case"]))] = found.T
    matrices = np.empty((len(_ECCENTRICITIES), len(cases), len(columns)))
    for place, name in enumerate(sorted(columns, key=str)):
        matrices[..., place] = columns.pop(name)
    return dict(zip(_ECCENTRICITIES, matrices, strict=True))


def _binned(values: "pd.Series[float]") -> "pd.Series[float]":
    """Return sampled values as the median of their bin. The bins hold equal numbers of cases."""
    if not pd.api.types.is_numeric_dtype(values) or values.nunique() <= _MOST_VALUES:
        return values
    return values.groupby(pd.qcut(values, BINS, duplicates="drop"), observed=True).transform("median")


@dataclass(frozen=True, eq=False)
class _Members:
    """One direction's results, with a row for each member."""

    direction: str
    of_suite: Array
    by_motion: Array
    """Infinite where none is reached, and NaN where the member did not run under the motion."""
    shift_faults: dict[str, NDArray[np.bool_]]

    @classmethod
    def of(cls, cases: pd.DataFrame, by_motion: Array, direction: str) -> Self:
        faults = {
            fault: cases[[f"{fault}_{d}" for d in DIRECTIONS if direction in (d, LARGER)]].any(axis=1).to_numpy(bool)
            for fault in _FAULTS
        }
        return cls(direction, cases[_ECCENTRICITIES[direction]].to_numpy(float), by_motion, faults)

    def rows(self, chosen: IndexArray) -> Iterator[dict[str, object]]:
        shares = {name: float(faults[chosen].mean()) for name, faults in self.shift_faults.items()}
        yield {"direction": self.direction, "basis": "suite", **statistics(self.of_suite[None, chosen]), **shares}
        alone = self.by_motion[chosen]
        if (shared := ~np.isnan(alone).any(axis=0)).any():
            yield {"direction": self.direction, "basis": "motion", **statistics(alone[:, shared])}
