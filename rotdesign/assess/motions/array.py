"""The translations of an array's reference station, with the rotations of the array."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rotdesign.assess.motions.recorded import named, own_direction, turned_to_event
from rotdesign.assess.motions.source import Setting, Source, given, heading
from rotdesign.assess.motions.stations import LoadedArray, load_stations
from rotdesign.errors import InputError
from rotdesign.footprint import Footprint
from rotdesign.motion import Motion
from rotdesign.project.motions.array import ArrayTable
from rotdesign.rotation.arrays.distribution import surface_distribution, sv_frequency_limit
from rotdesign.rotation.arrays.dominant import dominant_frequency
from rotdesign.rotation.arrays.gradient import acceleration_gradient, geodetic
from rotdesign.rotation.arrays.result import ArrayResult
from rotdesign.rotation.single_station import single_station


@dataclass(frozen=True)
class WaveVelocities:
    """The single-station procedure's apparent velocities [m/s], as means over the stations (Basu 2012, Table 5-1)."""

    sh: float
    sv: float
    p: float
    sv_limit: float
    """The frequency [Hz] above which the reference's vertical motion holds P waves alone (5.4.3)."""


@dataclass(frozen=True, eq=False)
class ArrayDetails:
    result: ArrayResult
    """Before the motion is turned to the project's event."""
    estimated: WaveVelocities | None


def derive(table: ArrayTable, setting: Setting) -> Source[ArrayDetails]:
    array = load_stations(table, setting.site, table.reference)
    reference = next(station.motion for station in array.stations if station.name == table.reference)
    direction = None if setting.event.back_azimuth is None else own_direction(reference, table, setting)
    try:
        estimated = None
        if table.uses_single_station(setting.site):
            estimated = _single_station_velocities(array, reference, given(direction), setting)
        result = _rotations(table, setting, array, direction, estimated)
    except InputError as error:
        raise error.located(file=table.stations) from None
    motion = replace(result.motion, warnings=_by_cause(result.motion.warnings))
    motion = turned_to_event(named(motion, table), table, setting)
    assumption = (
        "An array motion is used at all frequencies, also outside the band in which its array resolves the rotations."
    )
    details, turn = ArrayDetails(result, estimated), 0.0
    if direction is not None:
        turn, direction = setting.direction - direction, setting.direction
    refit = partial(_refit, motion, details, turn, result.torsion.wave.direction if direction is None else direction)
    return Source(table, (motion,), details, files=array.files, assumptions=(assumption,), refit=refit)


def _refit(
    motion: Motion,
    details: ArrayDetails,
    turn: float,
    direction: float | None,
    footprint: Footprint,
    path: float | None,
) -> tuple[tuple[Motion], ArrayDetails]:
    """`turn` takes the array's axes to the motion's. Waves of no known `direction` cannot be sent on another path."""
    result, path_turn = details.result, 0.0 if direction is None else heading(direction, path) - direction
    fitted = motion.with_rotation(result.ground.rotations(footprint, turn, path_turn), footprint.fit_step())
    if 2 * footprint.reach > result.aperture:
        fitted = fitted.warned(
            f"The footprint is {2 * footprint.reach:.3g} m across, and the array of motion {motion.name!r} only "
            f"{result.aperture:.3g} m. The ground's motion is extrapolated beyond the stations."
        )
    return (fitted,), details


def _by_cause(warnings: tuple[str, ...]) -> tuple[str, ...]:
    """Return the warnings without those of other stations that only repeat one of the reference's."""
    return tuple(t for t in warnings if not (t.startswith("Station ") and t.partition(": ")[2] in warnings))


def _rotations(
    table: ArrayTable, setting: Setting, array: LoadedArray, direction: float | None, estimated: WaveVelocities | None
) -> ArrayResult:
    stations, reference, site = array.stations, table.reference, setting.site
    torsion, rocking = table.velocities(site)
    sv_velocity, sv_limit = table.sv_velocity, table.sv_limit
    if estimated:
        torsion, rocking = torsion or estimated.sh, rocking or estimated.p
        sv_velocity, sv_limit = sv_velocity or estimated.sv, sv_limit or estimated.sv_limit
    match table.method:
        case "gm":
            return geodetic(
                stations,
                reference,
                coupled=table.coupled is not False,
                shear_wave_velocity=site.shear_wave_velocity,
                p_wave_velocity=site.vp,
                torsion_velocity=torsion,
                rocking_velocity=rocking,
            )
        case "agm":
            order = table.order or 2
            return acceleration_gradient(
                stations, reference, order=order, torsion_velocity=torsion, rocking_velocity=rocking
            )
        case "dfm":
            return dominant_frequency(
                stations,
                reference,
                given(torsion),
                rocking,
                direction=direction,
                torsion_frequency=table.torsion_frequency,
                rocking_frequency=table.rocking_frequency,
            )
    return surface_distribution(
        stations,
        reference,
        given(torsion),
        rocking,
        waves=table.waves or "body",
        direction=direction,
        station=table.rotation_station,
        transverse_only=table.transverse_only is not False,
        sv_velocity=sv_velocity,
        sv_limit=sv_limit,
    )


def _single_station_velocities(
    array: LoadedArray, reference: Motion, direction: float, setting: Setting
) -> WaveVelocities:
    vs, vp = given(setting.site.shear_wave_velocity), given(setting.site.vp)
    stations = array.surface()
    advance = setting.track("Apparent velocities", len(stations))
    found = []
    for station in stations:
        result = single_station(station.motion, direction, vs, vp)
        found.append([wave.peak_velocity for wave in (result.sh, result.sv, result.p)])
        advance()
    columns = [[velocity for velocity in column if velocity] for column in zip(*found, strict=True)]
    if not all(columns):
        raise InputError(
            "The single-station procedure does not find P, SV and SH waves in these records, so it gives no velocities",
            "Give the motion's apparent_velocity",
        )
    sh, sv, p = (float(np.mean(column)) for column in columns)
    return WaveVelocities(sh, sv, p, sv_frequency_limit(single_station(reference, direction, vs, vp).motion, p))
