"""A record with the rotations of the single-station procedure."""

from dataclasses import dataclass, replace
from functools import partial

from rotdesign.assess.motions.downloads import source_of
from rotdesign.assess.motions.source import AssumedVelocity, Setting, Source, given, heading
from rotdesign.footprint import Footprint
from rotdesign.motion import Motion
from rotdesign.project.motions.ssp import RuptureTable, SingleStationTable
from rotdesign.project.site import EventTable
from rotdesign.rotation.single_station import Rupture, SingleStationResult, rupture_length, single_station
from rotdesign.rotation.single_station.rupture import FITTED_MAGNITUDES


@dataclass(frozen=True, eq=False)
class SingleStationDetails:
    result: SingleStationResult
    vs: float
    vp: float
    magnitude: float | None
    """The one that gave the rupture's length; None if there is no rupture, or its length was given."""


def derive(table: SingleStationTable, setting: Setting) -> Source[SingleStationDetails]:
    vs, vp = given(setting.site.shear_wave_velocity), given(setting.site.vp)
    return replace(
        source_of(table, setting, partial(_fit, table, setting.event, setting.direction, (vs, vp))),
        assumed_velocities=(AssumedVelocity("shear-wave velocity", vs),),
        assumptions=(
            "A single-station motion consists of plane P, SV and SH waves in a uniform elastic half-space with the "
            "site's velocities, and has no surface waves. A break-even velocity keeps the ratio Vp/Vs.",
        ),
    )


def _fit(
    table: SingleStationTable,
    event: EventTable,
    direction: float,
    velocities: tuple[float, float],
    record: Motion,
    footprint: Footprint | None,
    path: float | None,
) -> tuple[Motion, SingleStationDetails]:
    result = single_station(
        record,
        heading(direction, path),
        *velocities,
        hypothesis=table.hypothesis,
        transition_period=table.transition_period,
        root=table.root,
        low_pass=None if table.low_pass == "none" else table.low_pass,
        taper=table.taper,
        remove_mean=table.remove_mean,
        rupture=_rupture(table.rupture, event) if table.rupture else None,
        footprint=footprint,
    )
    magnitude = event.magnitude if table.rupture and not table.rupture.length else None
    motion = result.motion.warned(*_extrapolated(table.name, magnitude))
    return motion, SingleStationDetails(result, *velocities, magnitude)


def _rupture(table: RuptureTable, event: EventTable) -> Rupture:
    return Rupture(
        length=table.length or rupture_length(given(event.magnitude)),
        distance=given(event.distance),
        depth=given(event.depth),
        hypocenter=table.hypocenter,
        velocity=table.velocity,
    )


def _extrapolated(name: str, magnitude: float | None) -> list[str]:
    least, most = FITTED_MAGNITUDES
    if magnitude is None or least <= magnitude <= most:
        return []
    return [
        f"The rupture length of motion {name!r} is extrapolated: its formula was fitted from magnitude {least:g} to "
        f"{most:g}, and the event's is {magnitude:g}."
    ]
