"""A simulated suite, from its table."""

import math
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from rotdesign.assess.motions.source import AssumedVelocity, Setting, Source, given, heading
from rotdesign.assess.motions.stations import load_stations
from rotdesign.errors import InputError
from rotdesign.footprint import Footprint
from rotdesign.motion import Motion
from rotdesign.project.motions.simulated import SimulatedTable
from rotdesign.project.motions.wave_fields import FittedArrayTable
from rotdesign.stochastic import (
    SMART1,
    BodyWaves,
    CoherencyFit,
    HaoCoherency,
    KanaiTajimi,
    Layer,
    Material,
    PointSource,
    RotationModel,
    Suite,
    Support,
    TargetSpectrum,
    UnevenSite,
    fit_coherency,
    shaking_duration,
    simulate_suite,
)


@dataclass(frozen=True, eq=False)
class Simulation:
    suite: Suite
    fit: CoherencyFit | None
    """Where Hao's constants were fitted to an array."""


@dataclass(frozen=True, eq=False)
class _Fitted:
    fit: CoherencyFit
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


def derive(table: SimulatedTable, setting: Setting) -> Source[Simulation]:
    fitted = _fitted(table.array, setting) if table.array else None
    fit = fitted.fit if fitted else None
    model, source = _model(table, setting, fit), _translations(table, setting)
    duration = table.duration or shaking_duration(
        given(setting.event.magnitude), setting.hypocentral_distance, **_present(stress_drop=table.stress_drop)
    )
    suite = simulate_suite(
        table.name,
        table.count,
        table.seed,
        source=source,
        model=model,
        duration=duration,
        direction=setting.direction,
        progress=setting.track(f"Simulating {table.name}", table.count),
        **_present(dt=table.dt),
    )
    velocity = model.assumed_velocity
    refit = partial(_refit, Simulation(suite, fit), fitted.warnings if fitted else ())
    return Source(
        table,
        *refit(None, None),
        files=fitted.files if fitted else (),
        assumed_velocities=(
            (AssumedVelocity("apparent velocity", velocity, isinstance(model, HaoCoherency)),) if velocity else ()
        ),
        assumptions=_assumptions(table, suite),
        seed=table.seed,
        matched=isinstance(source, TargetSpectrum),
        refit=None if isinstance(model, UnevenSite) else refit,  # Its supports are a stiff base already.
    )


def _refit(
    at_point: Simulation, warnings: tuple[str, ...], footprint: Footprint | None, path: float | None
) -> tuple[tuple[Motion, ...], Simulation]:
    suite = at_point.suite
    if footprint:
        suite = suite.on_footprint(footprint, heading(suite.direction, path))
    motions = tuple(motion.warned(*warnings) for motion in suite.motions) if warnings else suite.motions
    return motions, replace(at_point, suite=suite)


def _present(**values: float | None) -> dict[str, Any]:
    """Return the arguments that the project gives, which leaves the others their defaults."""
    return {name: value for name, value in values.items() if value is not None}


def _translations(table: SimulatedTable, setting: Setting) -> TargetSpectrum | PointSource | KanaiTajimi:
    ratio = table.vertical_ratio
    match table.translations(setting.code is not None):
        case "design-spectrum":
            return TargetSpectrum(setting.target(table), table.periods or setting.periods, ratio)
        case "point-source":
            options = _present(stress_drop=table.stress_drop, kappa=table.kappa, vertical_ratio=ratio)
            return PointSource(given(setting.event.magnitude), setting.hypocentral_distance, **options)
        case "kanai-tajimi":
            options = _present(
                ground_omega=table.ground_frequency and math.tau * table.ground_frequency,
                ground_damping=table.ground_damping,
                filter_omega=table.filter_frequency and math.tau * table.filter_frequency,
                filter_damping=table.filter_damping,
            )
            return KanaiTajimi(given(table.peak_acceleration), vertical_ratio=ratio, **options)


def _model(table: SimulatedTable, setting: Setting, fit: CoherencyFit | None) -> RotationModel:
    velocity = table.apparent_velocity or setting.site.apparent_velocity
    if table.model == "uneven-site":
        return _uneven_site(table)
    if table.model == "body-wave":
        return _body_waves(table, given(setting.site.shear_wave_velocity), given(setting.site.vp), velocity)
    if table.constants:
        return HaoCoherency(_four(table.constants.horizontal), _four(table.constants.vertical), given(velocity))
    model = fit.model if fit else SMART1[table.coherency or "smart1-45"]
    return replace(model, apparent_velocity=velocity or model.apparent_velocity)


def _four(constants: tuple[float, ...]) -> tuple[float, float, float, float]:
    a1, b1, a2, b2 = constants
    return a1, b1, a2, b2


def _body_waves(table: SimulatedTable, vs: float, vp: float, apparent: float | None) -> BodyWaves:
    if table.s_angle is None and given(apparent) < vs:
        raise InputError(
            f"No body wave crosses the surface at {apparent:.4g} m/s, below the shear-wave velocity of {vs:.4g} m/s",
            "Give a higher apparent_velocity, or p_angle and s_angle",
        )

    def angle(typed: float | None, velocity: float) -> float:
        return math.asin(min(velocity / given(apparent), 1.0)) if typed is None else min(typed, math.pi / 2)

    return BodyWaves(vs, vp, angle(table.p_angle, vp), angle(table.s_angle, vs))


def _uneven_site(table: SimulatedTable) -> UnevenSite:
    supports = tuple(
        Support(support.x, support.y, tuple(Layer(**dict(layer)) for layer in support.layers))
        for support in given(table.supports)
    )
    options = _present(
        coherency_loss=table.coherency_length and 1 / table.coherency_length,
        elevation_angle=table.elevation_angle and min(table.elevation_angle, math.pi / 2),
    )
    return UnevenSite(supports, Material(**dict(given(table.rock))), **options)


def _fitted(table: FittedArrayTable, setting: Setting) -> _Fitted:
    loaded = load_stations(table, setting.site)
    surface = loaded.surface()
    places, records = [(station.x, station.y) for station in surface], [station.motion for station in surface]
    try:
        fit = fit_coherency(places, records, band=table.band)
    except InputError as error:
        raise error.located(file=table.stations) from None
    warnings = dict.fromkeys(text for record in records for text in record.warnings)
    return _Fitted(fit, loaded.files, (*warnings, *fit.warnings))


def _assumptions(table: SimulatedTable, suite: Suite) -> tuple[str, ...]:
    sentences = [
        f"Simulated motions hold nothing above {suite.upper_frequency:.3g} Hz, and no pulse or surface waves. Their "
        "peak rotational accelerations depend on that limit."
    ]
    if table.model == "coherency" and not (table.constants or table.array):
        sentences.append("The loss of coherency is that of the SMART-1 array in Taiwan, on deep alluvium.")
    if table.model == "body-wave":
        sentences.append("Simulated body waves are plane, and arrive at the same angles at all frequencies.")
    if table.model == "uneven-site":
        sentences.append("On the uneven site the soil is linear, and the foundation is rigid and massless.")
    if isinstance(suite.source, PointSource):
        soil = "the listed layers amplify it" if table.model == "uneven-site" else "the site's soil does not amplify it"
        sentences.append(f"The point source gives the motion of generic rock in western North America; {soil}.")
    return tuple(sentences)
