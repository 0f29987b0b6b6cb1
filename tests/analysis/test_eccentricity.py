from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from rotdesign.analysis.eccentricity.envelopes import Envelopes
from rotdesign.analysis.eccentricity.result import EccentricityOptions
from rotdesign.analysis.eccentricity.study import study_eccentricity, torsion_amplifications
from rotdesign.engines.builtin import BuiltinEngine
from rotdesign.structures.building import Building
from tests.reference import noise, pulse, two_story


def study(building, motions, **options):
    return study_eccentricity(
        building.system, BuiltinEngine().solver(building.system), motions, EccentricityOptions(**options)
    )


def with_torsion(motion, torsion):
    return motion.with_rotation(np.array([*motion.rotation[:2], torsion]))


@pytest.mark.parametrize(
    ("key", "baseline", "ratios", "required"),
    [
        (("displacement", 2, "x+", "y"), 90.42, (1.0032, 1.0349, 1.0238), 0.0067),
        (("displacement", 2, "x-", "y"), 48.01, (1.0320, 1.2902, 1.0485), 0.0330),
        (("drift", 1, "x-", "y"), 25.68, (1.0305, 1.2925, 1.0488), 0.0312),
        (("displacement", 2, "y+", "x"), 84.51, (1.0031, 1.0360, 1.0082), 0.0189),
        (("displacement", 2, "y-", "x"), 80.14, (1.0068, 1.0324, 1.0026), 0.131),
    ],
)
def test_the_table_matches_the_reference_solution(key, baseline, ratios, required):
    result = study(two_story(), [pulse()])[key[3]]
    row = result.keys.index(key)
    assert 1000 * result.baseline[0, row] == pytest.approx(baseline, abs=0.006)
    found = [result.amplification(peaks)[row] for peaks in (result.target, result.code_shift, result.equivalent_5)]
    assert_allclose(found, ratios, atol=6e-5)
    assert result.required[0, row] == pytest.approx(required, rel=0.01)


@pytest.mark.parametrize(
    ("key", "expected"), [(("displacement", 2, "x-", "y"), 1.0320), (("displacement", 2, "y-", "x"), 1.0068)]
)
def test_the_amplifications_alone_match_the_reference_solution(key, expected):
    system = two_story().system
    found = torsion_amplifications(system, BuiltinEngine().solver(system), [pulse()])[key[3]]
    assert found[list(system.levels.edges(key[3])).index(key)] == pytest.approx(expected, abs=6e-5)


def test_the_design_eccentricities_match_the_reference_solution():
    results = study(two_story(), [pulse()])
    assert results["x"].design == 0
    assert results["y"].design == pytest.approx(0.0244, abs=1e-4)


@pytest.mark.parametrize("count", [1, 7])
def test_torsion_that_is_the_proposed_history_gives_back_its_eccentricity(count):
    """Basu (2012), Eq. 7-8: on one story, a torsion of (e/r²)·a_g is the proposed definition itself."""
    story = two_story().stories[0]
    floor = replace(story.floor, center_of_mass=(0.0, 0.0))
    per_acceleration = 0.08 * 40 / floor.radius_of_gyration**2
    motions = [with_torsion(noise(seed), per_acceleration * noise(seed).acceleration[1]) for seed in range(count)]
    result = study(Building((replace(story, floor=floor),)), motions, tolerance=0.0)["y"]
    assert_allclose(result.required, 0.08)
    assert_allclose(result.table_scales, 9.6)
    assert result.design == pytest.approx(0.08)
    assert result.sensitivity == pytest.approx({0.5: 0.04, 2.0: 0.16})
    assert result.break_even == pytest.approx(0.05 / 0.08)
    assert not result.covered


def test_the_design_eccentricity_is_five_percent_at_the_break_even_factor():
    motions = [noise(seed) for seed in range(8)]
    factor = study(two_story(), motions)["y"].break_even
    scaled = [with_torsion(motion, factor * motion.acceleration[5]) for motion in motions]
    assert study(two_story(), scaled)["y"].design == pytest.approx(0.05)


def test_no_torsion_needs_no_eccentricity_and_has_no_break_even():
    result = study(two_story(), [with_torsion(pulse(), 0 * pulse().time)])["y"]
    assert (result.design, result.break_even, result.required.max()) == (0, None, 0)


def test_a_direction_that_is_not_shaken_never_reaches_its_target():
    motion = replace(pulse(), acceleration=pulse().acceleration * np.array([0, 1, 1, 1, 1, 1])[:, None])
    result = study(two_story(), [motion])["x"]
    assert result.design is None
    assert np.isnan(result.required).all()
    assert result.shift_falls_short


def test_both_signs_are_the_larger_of_each_sign_alone():
    both, *single = (study(two_story(), [noise(5)], signs=signs)["y"] for signs in ("both", "positive", "negative"))
    assert_allclose(both.curves.shifted, np.maximum(*(result.curves.shifted for result in single)))
    assert_allclose(both.curves.proposed, np.maximum(*(result.curves.proposed for result in single)))
    assert (np.diff(both.curves.proposed, axis=0) >= 0).all()


@given(seed=st.integers(0, 1000), signs=st.sampled_from([(1.0, -1.0), (1.0,), (-1.0,)]), e=st.floats(0, 50))
def test_envelopes_give_the_peak_of_the_histories(seed, signs, e):
    base, extra = np.random.default_rng(seed).normal(size=(2, 3, 80)).cumsum(axis=-1).round(seed % 3)
    expected = np.max([np.abs(base + sign * e * extra).max(axis=1) for sign in signs], axis=0)
    assert_allclose(Envelopes.of(base, extra, signs).at(e), expected)
