"""What a rotation method is given, and what it returns."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Generic, Self, TypeVar

from rotdesign.footprint import Footprint
from rotdesign.motion import Motion, travel_direction
from rotdesign.numerics import Array
from rotdesign.progress import Tracker, untracked
from rotdesign.project.motions.base import Hazard, MotionTable
from rotdesign.project.site import EventTable, SiteTable

if TYPE_CHECKING:
    from rotdesign.project.code.standards import CodeTable

Details = TypeVar("Details", covariant=True)
Given = TypeVar("Given")

MATCHED_PERIODS = (0.05, 5.0)
_STIFF_BASE = (
    "The base is stiff, as a mat, a basement or tied footings are, and separate footings are not. Its rotations "
    "follow the ground under its whole footprint. The translations are not averaged, so the footprint lowers none."
)


def given(value: Given | None) -> Given:
    """Return an optional key that the validation of the project has already found."""
    assert value is not None
    return value


def heading(direction: float, path: float | None) -> float:
    """Return the way along the line `path` that is nearer to the waves' own `direction` [rad], if a line is given.

    The two ways give different rotations, so the choice must not depend on how the user drew the axes.
    """
    if path is None:
        return direction
    return path + math.pi * math.floor(round((direction - path) / math.pi + 0.5, 9))


@dataclass(frozen=True)
class Setting:
    """All that a motion depends on besides its own table and files."""

    site: SiteTable
    event: EventTable
    code: "CodeTable | None" = None
    hazard: Hazard = "design"
    """For a motion that names none."""
    periods: tuple[float, float] = MATCHED_PERIODS
    """The range over which simulated spectra are matched [s]. It covers the structure's."""
    track: Tracker = field(default=untracked, compare=False, repr=False)

    @property
    def direction(self) -> float:
        """The angle from +x, counter-clockwise, in which the event's waves travel [rad]."""
        return travel_direction(given(self.event.back_azimuth), self.site.x_axis_azimuth)

    @property
    def hypocentral_distance(self) -> float:
        return math.hypot(given(self.event.distance), given(self.event.depth))

    def target(self, table: MotionTable) -> Callable[[Array], Array]:
        """Return the standard's spectrum [m/s^2] at the motion's hazard level."""
        from rotdesign.compliance.spectra import target_spectrum

        return target_spectrum(given(self.code), table.hazard or self.hazard)


@dataclass(frozen=True)
class AssumedVelocity:
    """A velocity to which torsion is inversely proportional, so that a break-even factor is also a velocity."""

    name: str
    """Such as "apparent velocity"."""
    value: float
    approximate: bool = False


@dataclass(frozen=True, eq=False)
class Source(Generic[Details]):
    """The motions of one `[[motions]]` table, in the structure's axes. A method returns them unscaled."""

    table: MotionTable
    motions: tuple[Motion, ...]
    details: Details
    """What the method's section of the report shows. It is not scaled."""
    files: tuple[Path, ...] = ()
    """Every file that was read, for its checksum."""
    assumed_velocities: tuple[AssumedVelocity, ...] = ()
    assumptions: tuple[str, ...] = ()
    """Sentences for the report's list."""
    seed: int | None = None
    matched: bool = False
    """Whether the translations are matched to the standard's spectrum."""
    delivered: tuple[float, ...] = ()
    """The factors that came with a download of records, if they apply."""
    factors: tuple[float, ...] = ()
    """The factor by which each motion was then scaled."""
    refit: Callable[[Footprint, float | None], tuple[tuple[Motion, ...], Details]] | None = None
    """Gives the unscaled motions and their details on a footprint, for waves on the event's path or along a line [rad].
    None for a method that describes no wave field. A study sends it to its workers, so it must bear pickling."""
    footprint: Footprint | None = None
    """The stiff base whose rotations the motions have."""

    @property
    def method(self) -> str:
        return self.table.method

    @property
    def is_measured(self) -> bool:
        """Whether its rotations were recorded, so that no assumption gives them a range."""
        return self.method in ("measured", "instrumented", "tilt")

    def scaled(self, factors: Sequence[float]) -> Self:
        pairs = zip(self.motions, factors, strict=True)
        motions = tuple(motion if factor == 1.0 else motion.scaled(factor) for motion, factor in pairs)
        return replace(self, motions=motions, factors=tuple(factors))

    def on_footprint(self, footprint: Footprint | None, path: float | None = None) -> Self:
        """Return the same translations, at the same scale, with the rotations of a stiff base if one is given."""
        if footprint is None or (footprint == self.footprint and path is None):
            return self
        if self.refit is None:
            sentence = f"The footprint does not change {self.table.label}, whose rotations are used as they are."
            return replace(self, assumptions=(*self.assumptions, sentence))
        motions, details = self.refit(footprint, path)
        assumptions = (*self.assumptions, _STIFF_BASE)
        fitted = replace(self, motions=motions, details=details, assumptions=assumptions, footprint=footprint)
        return fitted.scaled(self.factors) if self.factors else fitted
