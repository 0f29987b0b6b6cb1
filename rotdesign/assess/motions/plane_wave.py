"""A record with the rotations of a plane wave."""

from dataclasses import replace
from functools import partial

from rotdesign.assess.motions.downloads import source_of
from rotdesign.assess.motions.source import AssumedVelocity, Setting, Source, given, heading
from rotdesign.footprint import Footprint
from rotdesign.motion import Motion
from rotdesign.project.motions.plane_wave import PlaneWaveTable
from rotdesign.rotation.plane_wave import plane_wave


def derive(table: PlaneWaveTable, setting: Setting) -> Source[None]:
    velocity = table.apparent_velocity or given(setting.site.apparent_velocity)
    low_pass = None if table.low_pass == "none" else table.low_pass
    return replace(
        source_of(table, setting, partial(_fit, setting.direction, velocity, low_pass)),
        assumed_velocities=(AssumedVelocity("apparent velocity", velocity),),
        assumptions=("A plane-wave motion crosses the site unchanged, at one velocity for all its frequencies.",),
    )


def _fit(
    direction: float,
    velocity: float,
    low_pass: float | None,
    record: Motion,
    footprint: Footprint | None,
    path: float | None,
) -> tuple[Motion, None]:
    return plane_wave(record, heading(direction, path), velocity, low_pass, footprint), None
