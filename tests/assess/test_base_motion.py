"""`base_motion` from the project file to the results: footprints, the paths of the waves, and a point's warning."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import rotdesign
from rotdesign.assess.motions.source import heading
from rotdesign.assess.motions.suite import derive, setting_of
from rotdesign.errors import Prominent
from rotdesign.files.shipped import TEMPLATES
from rotdesign.footprint import Polygon
from rotdesign.project.project import tables_of
from rotdesign.verification.references.footprints import disc_gain, fitted_rotations, rectangle_gain
from tests.projects import SAMPLES, edited, write_project
from tests.rotation.arrays import projects as arrays
from tests.rotation.arrays.fields import TIME, VELOCITY, pulse, stations_of

FOOTPRINT = {"analysis.base_motion": "footprint"}
WAVE = edited('"measured"', '"plane-wave"', "[event]", 'apparent_velocity = "200 m/s"\n[event]')
PLAN = (30.0, 20.0)


@pytest.fixture
def project(tmp_path):
    """Waves from the west travel along +x."""
    plan = [f"{side} m" for side in PLAN]
    changes = {"building.stories.plan": plan, "analysis.floor_spectra": False}
    return rotdesign.load(write_project(tmp_path, WAVE)).replace(changes)


def motion_of(project):
    return next(iter(rotdesign.derive_motions(project).values()))


def filtered(motion, gain):
    omega = math.tau * np.fft.rfftfreq(2 * motion.samples, motion.dt)
    return np.fft.irfft(np.fft.rfft(motion.rotation, 2 * motion.samples) * gain(omega))[:, : motion.samples]


def test_a_building_has_the_rotations_of_its_plan_at_the_motions_scale(project):
    point, base = (motion_of(project.replace({"motions.scale": 1.5} | own)) for own in ({}, FOOTPRINT))
    a, b = np.array(PLAN) / 2
    exact = filtered(point, lambda omega: rectangle_gain(omega * a / 200)) * [[1], [1], [2 * a**2 / (a**2 + b**2)]]
    assert_allclose(base.rotation, exact, atol=1e-3 * np.abs(exact).max())
    assert_array_equal(base.translation, point.translation)


@pytest.mark.parametrize(("diameter", "changes"), [(6.0, {}), (18.0, {"diameter": "18 m"})])
def test_a_chimney_stands_on_its_foundations_disc_or_else_on_its_shaft(diameter, changes):
    springs = {"sway_stiffness": "1e4 MN/m", "rocking_stiffness": "1e6 MN*m/rad", "inertia": "1e6 kg*m^2"}
    motion = {"name": "m", "method": "plane-wave", "files": [str(SAMPLES / "pulse.csv")], "apparent_velocity": "99 m/s"}
    chimney = rotdesign.load(TEMPLATES / "starters" / "chimney.toml").replace(
        {
            "motions": [motion],
            "chimney.outer_diameter": "6 m",
            "chimney.foundation": {"weight": "9000 kN"} | springs | changes,
        }
    )
    point, base = (motion_of(chimney.replace({"analysis.base_motion": own})) for own in ("point", "footprint"))
    exact = filtered(point, lambda omega: disc_gain(omega * diameter / 2 / 99))
    assert_allclose(base.rotation, exact, atol=1e-3 * np.abs(exact).max())


def test_a_measured_motion_stays_as_it_is_and_has_no_paths(tmp_path):
    measured = rotdesign.load(write_project(tmp_path))
    assert_array_equal(motion_of(measured.replace(FOOTPRINT)).acceleration, motion_of(measured).acceleration)
    assessment = rotdesign.check(measured.replace(FOOTPRINT))._assessment
    assert not assessment.outcome.paths
    assert "The footprint does not change" in assessment.sources[0].assumptions[-1]
    assert not any("footprint" in warning for warning in rotdesign.check(measured).warnings)


def test_a_footprint_needs_a_structure(project):
    with pytest.raises(rotdesign.InputError, match=r"base_motion.*the project has none"):
        motion_of(project.replace(FOOTPRINT | {"building": None}))


@pytest.mark.parametrize("method", ["plane-wave", "ssp"])
def test_the_paths_are_the_events_from_the_east_and_the_south_for_one_from_the_south_east(project, method):
    project = project.replace(FOOTPRINT | {"motions.method": method, "motions.scale": 2})
    paths = rotdesign.check(project.replace({"event.back_azimuth": "148 deg"}))._assessment.outcome.paths
    for name, azimuth in (("along", 90), ("across", 180)):
        alone = project.replace({"event.back_azimuth": f"{azimuth} deg", "analysis.sensitivity": False})
        expected = rotdesign.check(alone)._assessment.outcome
        assert not expected.paths
        assert_allclose(paths[name].response.demands.values, expected.demands.values, rtol=1e-6)
        assert paths[name].design["y"] == pytest.approx(expected.eccentricity["y"].design)


def test_a_file_without_the_key_keeps_its_numbers_and_is_warned_where_a_footprint_matters(project):
    def warnings(results):
        return [warning for warning in results.warnings if "base_motion" in warning]

    unasked, point = rotdesign.check(project), rotdesign.check(project.replace({"analysis.base_motion": "point"}))
    assert unasked.responses.equals(point.responses)
    assert [type(warning) for warning in warnings(unasked)] == [Prominent]
    assert not warnings(point)
    square = {"building.stories.plan": ["30 m", "30 m"], "site.apparent_velocity": "2 km/s"}
    assert not warnings(rotdesign.check(project.replace(square)))


@pytest.mark.parametrize("method", ["gm", "agm", "sdm"])
def test_an_arrays_field_turns_with_its_record_and_then_takes_another_path(tmp_path, method):
    shape, turn = pulse(0.5)[0], math.radians(40)

    def ground(path, turn):
        def at(x, y, z=0.0):
            along = shape(TIME - (x * math.cos(path) + y * math.sin(path)) / VELOCITY)
            horizontal = 1j * along * np.exp(1j * (arrays.TRAVEL + turn))
            return np.array([horizontal.real, horizontal.imag, 0.6 * along])

        return at

    rows = arrays.write_array(tmp_path, stations_of(arrays.POINTS, ground(arrays.TRAVEL, 0.0)))
    story = 'height = "4 m"\nweight = "900 kN"\nplan = ["12 m", "6 m"]\nkx = "9 MN/m"\nky = "9 MN/m"'
    keys = f"""back_azimuth = "148 deg"\napparent_velocity = "{VELOCITY} m/s"
processing = {{ low_cut = "none", high_cut = "none", trim = false, taper = "0 s", trend = "none" }}
[analysis]\nbase_motion = "footprint"\n[[building.stories]]\n{story}\nk_torsion = "300 MN*m/rad"\n"""
    source = arrays.source_of(arrays.write_project(tmp_path, rows, method, keys, arrays.SITE.replace("148", "108")))
    points = np.mgrid[-5.875:6:0.25, -2.875:3:0.25].reshape(2, -1)
    for path, found in ((arrays.TRAVEL + turn, source), (math.pi, source.on_footprint(source.footprint, 0.0))):
        exact = fitted_rotations(points, ground(path, turn))
        assert_allclose(found.motions[0].rotation, exact, atol=0.05 * np.abs(exact).max())


@pytest.mark.parametrize("copies", [1, 4])
def test_a_study_gives_each_case_its_own_footprint_whether_or_not_it_is_shared(tmp_path, copies):
    write_project(tmp_path, WAVE + '\n[analysis]\nbase_motion = "footprint"\n')
    plans, dampings = [["30 m", "20 m"], ["45 m", "20 m"]], [0.05, 0.04, 0.03, 0.02][:copies]
    vary = f'"building.stories.plan" = {plans}\n"building.damping" = {dampings}'
    (tmp_path / "study.toml").write_text(f'format = 1\nproject = "project.toml"\n[vary]\n{vary}')
    cases = rotdesign.run_study(tmp_path / "study.toml", workers=1).cases
    for plan, found in zip(plans, cases["design_eccentricity_y"][::copies], strict=True):
        alone = rotdesign.load(tmp_path / "project.toml").replace({"building.stories.plan": plan})
        assert found == pytest.approx(rotdesign.check(alone).design_eccentricity["y"])


def test_a_member_twists_as_its_plan_does_under_long_waves(tmp_path):
    """A 2:1 plan twists 1.6 times as much as a point under waves along it, and so needs only 1/1.6 of the torsion."""
    write_project(tmp_path, edited('"200 m/s"', '"20 km/s"', text=WAVE))
    family = '[family]\nkind = "one-story"\nperiod = "0.5 s"\nfrequency_ratio = 1.4\naspect_ratio = [1, 2]'
    vary = '[vary]\n"analysis.base_motion" = ["point", "footprint"]'
    (tmp_path / "study.toml").write_text(f'format = 1\nproject = "project.toml"\n{vary}\n{family}')
    point, base = (
        rotdesign.run_study(tmp_path / "study.toml", workers=1).cases["break_even_factor"].values.reshape(2, 2)
    )
    assert point / base == pytest.approx([1.0, 1.6], rel=0.01)


@pytest.mark.parametrize("back_azimuth", ["148 deg", "270 deg"])
@pytest.mark.parametrize(
    "motion",
    [
        {"method": "plane-wave", "files": [str(SAMPLES / "pulse.csv")]},
        {"method": "ssp", "files": [str(SAMPLES / "pulse.csv")]},
        {"method": "simulated", "count": 1, "seed": 1},
    ],
    ids=lambda motion: motion["method"],
)
def test_the_other_paths_keep_to_the_side_from_which_the_waves_come(project, motion, back_azimuth):
    """The line of a path is the same after a half turn, so the motions on it must be too."""
    site = {"shear_wave_velocity": "200 m/s", "p_wave_velocity": "500 m/s", "apparent_velocity": "200 m/s"}
    event = {"magnitude": 6.0, "distance": "20 km", "depth": "10 km", "back_azimuth": back_azimuth}
    tables = tables_of(project.replace({"motions": [{"name": "m"} | motion], "site": site, "event": event}))
    source = derive(tables.motions[0], setting_of(tables, None))
    footprint = Polygon.through([(0, 0), (30, 0), (0, 20)])
    for line in (0.0, math.pi / 2):
        one, other = (source.on_footprint(footprint, angle).motions[0].rotation for angle in (line, line - math.pi))
        assert_allclose(one, other, atol=1e-9 * np.abs(one).max())


@pytest.mark.parametrize(
    ("own", "line", "way"), [(58, 0, 0), (122, 0, 180), (-100, 90, -90), (0, 90, 90), (90, 0, 180)]
)
def test_waves_take_the_nearer_way_along_a_line_and_turn_left_at_a_tie(own, line, way):
    assert math.degrees(heading(math.radians(own), math.radians(line))) == pytest.approx(way)
