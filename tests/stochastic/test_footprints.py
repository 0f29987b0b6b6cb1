"""Simulated rotations on a footprint, against the integrals of the coherency and against sums over points."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from rotdesign.footprint import Polygon
from rotdesign.stochastic import SMART1, HaoCoherency, KanaiTajimi, cross_spectra, simulate_suite
from rotdesign.stochastic.coupling import hermitian_root
from rotdesign.verification.references.body_waves import surface_motion
from rotdesign.verification.references.footprints import L_SHAPE, coherency_gains, fitted_rotations, l_shape_points
from tests.stochastic.models import MODELS

OMEGA = math.tau * np.array([0.1, 0.5, 2.0, 5.0, 11.0, 19.0])
OFFICE, L = Polygon.rectangle(48, 24), Polygon.through(L_SHAPE)
SLOW = replace(SMART1["smart1-24"], apparent_velocity=250.0)
INCOHERENT = HaoCoherency((1e-3, 1.5, 3e-4, 1.7), (2e-4, -0.3, 5e-4, -0.4), 2000.0)


def unit_spectra(model, direction, footprint):
    return cross_spectra(model, OMEGA, np.ones(len(OMEGA)), np.ones(len(OMEGA)), direction, footprint)


def integrals(model, omega):
    horizontal, vertical = (np.sqrt(model.decay(omega, vertical=up) * omega).T for up in (False, True))
    cases = zip(omega / model.apparent_velocity, horizontal, vertical, strict=True)
    return np.array([coherency_gains(24.0, 12.0, *case) for case in cases])


@pytest.mark.parametrize("model", [SMART1["smart1-45"], SLOW, INCOHERENT])
def test_densities_on_a_rectangle_are_the_integrals_of_the_coherency(model):
    found = np.einsum("fii->fi", unit_spectra(model, 0.0, OFFICE))[:, 3:].real
    assert_allclose(found, integrals(model, OMEGA), rtol=0.02)


@pytest.mark.parametrize("model", [SMART1["smart1-24"], INCOHERENT])
def test_the_whole_matrix_on_an_l_shape_is_the_sum_over_pairs_of_points(model):
    direction, points = 2.1, np.column_stack([[0.0, 0.0], l_shape_points(2.0)])
    count = points.shape[1]
    basis = iter(np.eye(3 * count).reshape(3, count, -1).swapaxes(0, 1)[1:])
    fit = np.vstack([np.eye(3 * count)[::count], fitted_rotations(points[:, 1:], lambda x, y: next(basis))])
    path = (points[0] + 1j * points[1]) * np.exp(-1j * direction)
    apart = path[:, None] - path
    coherencies = [model.coherency(OMEGA[:4], apart.real, apart.imag, vertical=up) for up in (False, False, True)]
    exact = sum(rows @ own @ rows.T for rows, own in zip(np.split(fit, 3, axis=1), coherencies, strict=True))
    scale = np.sqrt(np.einsum("fii,fjj->fij", exact, exact).real)
    assert_allclose(unit_spectra(model, direction, L)[:4] / scale, exact / scale, atol=0.02)


@pytest.mark.parametrize("name", ["body-waves", "beyond-critical"])
@pytest.mark.parametrize("kind", ["p", "sv", "sh"])
def test_each_body_wave_crosses_the_base_at_its_own_speed(name, kind):
    model, direction = MODELS[name], 0.9
    vs, vp = model.shear_wave_velocity, model.p_wave_velocity
    sine, velocity = (math.sin(model.p_angle), vp) if kind == "p" else (math.sin(model.s_angle), vs)
    cos, sin = math.cos(direction), math.sin(direction)
    translation = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ surface_motion(kind, sine, vs, vp)[0]
    omega = OMEGA[:4]
    exact = fitted_rotations(
        l_shape_points(),
        lambda x, y: np.outer(translation, np.exp(-1j * omega * sine / velocity * (x * cos + y * sin))),
    )
    found = model.coupling(omega, direction, L).coherent @ translation
    assert_allclose(found.T, exact, atol=0.005 * np.abs(exact).max())


def simulated(model, count, direction=0.0):
    return simulate_suite("s", count, 7, source=KanaiTajimi(3.0), model=model, duration=10.0, direction=direction)


@pytest.mark.parametrize("model", [SMART1["smart1-45"], INCOHERENT])
def test_a_suite_has_those_densities(model):
    suite = simulated(model, 40).on_footprint(OFFICE)
    for low in (1.0, 2.0, 4.0, 8.0):
        octave = np.flatnonzero((suite.omega >= math.tau * low) & (suite.omega < 2 * math.tau * low))[::4]
        expected = integrals(model, suite.omega[octave]).T * suite.surface_densities[[1, 1, 0]][:, octave]
        assert suite.simulated_densities[3:, octave].sum(axis=1) == pytest.approx(expected.sum(axis=1), rel=0.10)
        assert suite.model_densities[3:, octave].sum(axis=1) == pytest.approx(expected.sum(axis=1), rel=0.01)


@pytest.mark.parametrize("name", ["smart1-45", "beyond-critical"])
def test_a_small_square_gives_the_very_motions_of_a_point_on_any_path(name):
    first, other = simulated(MODELS[name], 2, 2.1), simulated(MODELS[name], 2, 0.4)
    square = Polygon.rectangle(0.01, 0.01)
    for point, found in ((first, first.on_footprint(square)), (other, first.on_footprint(square, 0.4))):
        for expected, motion in zip(point.motions, found.motions, strict=True):
            assert_array_equal(motion.translation, expected.translation)
            assert_allclose(motion.rotation, expected.rotation, atol=1e-3 * np.abs(expected.rotation).max())


@pytest.mark.parametrize("rank", [0, 1, 2])
def test_a_root_squares_to_its_matrix_even_if_that_is_singular(rank):
    factors = np.random.default_rng(rank).normal(size=(50, 2, rank, 2)) @ [1, 1j]
    matrices = factors @ factors.conj().mT
    roots = hermitian_root(matrices)
    assert_allclose(roots @ roots, matrices, atol=1e-12)
    assert np.linalg.eigvalsh(roots).min() > -1e-12


def test_the_root_of_round_off_is_small_whatever_its_sign():
    assert np.abs(hermitian_root(np.array([np.diag([-1e-20, 1e-40])], dtype=complex))).max() <= 1e-19
