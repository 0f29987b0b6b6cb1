"""Whether the standard's allowance covers ground torsion, and what page one then says."""

import re
from types import SimpleNamespace

import numpy as np
import pytest

import rotdesign
from rotdesign.assess.coverage import Rule, coverage_of
from rotdesign.report.headlines import verdict
from rotdesign.report.headlines.rocking import Rocking
from rotdesign.report.headlines.torsion import torsion_paragraphs
from rotdesign.report.wording import LevelNames, Units, compass_place
from rotdesign.structures.outputs import Demand
from tests.projects import CODE, ROOT, TWO_STORY, edited, write_project

KEYS = [Demand("drift", level, "x-", "y") for level in (1, 2, 3)]
PLANE_WAVE = edited('"measured"', '"plane-wave"\napparent_velocity = "soft soil"', text=TWO_STORY + CODE)


def covered(baseline, adds, allows, keys=KEYS, torque=None):
    """The rotations halved and doubled add half and twice as much."""
    baseline, adds = np.array(baseline, float), np.array(adds)
    targets = [baseline * (1 + factor * adds) for factor in (1, 0.5, 2)]
    design = SimpleNamespace(baseline=baseline, target=targets[0], scaled_targets=targets[1:], code_shift=baseline)
    return coverage_of(keys, design, Rule("a rule", lambda *_: 1 + np.array(allows)), 0.01, torque=torque)


@pytest.mark.parametrize(
    ("allows", "status"), [(0.0891, "covered"), (0.0889, "marginal"), (0.0396, "marginal"), (0.0394, "not covered")]
)
def test_the_status_changes_at_99_percent_of_the_range_and_of_the_best_estimate(allows, status):
    """0.99 · 1.10 = 1.089, and 0.99 · 1.05 = 1.0395."""
    found = covered([1, 1, 1], [0.05] * 3, [allows] * 3)
    assert found.status == status
    assert (found.adds, found.adds_low, found.adds_high) == pytest.approx((0.05, 0.025, 0.1))


@pytest.mark.parametrize(("baseline", "level"), [([1, 1, 0.26], 3), ([1, 1, 0.24], 1), ([0.01, 1, 0.24], 1)])
def test_a_minor_demand_sets_no_headline_unless_it_is_in_the_first_story(baseline, level):
    assert covered(baseline, [0.02, 0.01, 0.5], [0.0] * 3).demand.level == level


def test_on_isolators_a_small_drift_is_minor_beside_their_displacement():
    keys = [Demand("displacement", 0, "x-", "y"), *KEYS[:2]]
    assert covered([300, 0.06, 0.05], [0.01, 0.9, 0.9], [0.05] * 3, keys).status == "covered"


@pytest.fixture(scope="module")
def office():
    """As it was released, with the rotations of one point."""
    changes = {"analysis": {"base_motion": "point", "floor_spectra": False, "curve_eccentricities": []}}
    return rotdesign.load(ROOT / "projects" / "office.toml").replace(changes)


def test_the_exempt_office_is_not_covered_and_is_told_what_to_do(office):
    """4.5 % and 8.2 % were found apart from this package."""
    results = rotdesign.check(office)
    along_y = results.coverage["y"]
    assert (along_y["status"], along_y["adds"], along_y["allows"]) == ("not covered", pytest.approx(0.045, abs=1e-3), 0)
    finding, advice = (" ".join(str(each).split()) for each in torsion_paragraphs(results._assessment, Units("SI")))
    assert re.match(r"Ground torsion is not covered.* 4\.5 % .*west edge of story 4.*exempts", finding)
    assert re.search(r"5 % accidental eccentricity.*adds 8\.2 %, which covers the best estimate", advice)


def test_under_7_10_the_office_has_the_static_torque(office):
    along_y = rotdesign.check(office.replace({"code.standard": "ASCE 7-10"})).coverage["y"]
    assert along_y["allows"] == pytest.approx(0.082, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"analysis.eccentricity": False}, {"status": "not evaluated", "adds": None}),
        ({"analysis.sensitivity": False}, {"adds_low": None, "adds_high": None}),
        ({"code": None}, {"rule": "the 5 % mass shift"}),
    ],
)
def test_what_is_switched_off_is_null(tmp_path, changes, expected):
    results = rotdesign.check(rotdesign.load(write_project(tmp_path, PLANE_WAVE)).replace(changes))
    assert {key: results.coverage["y"][key] for key in expected} == expected
    assert torsion_paragraphs(results._assessment, Units("US"))


def test_a_sentence_on_x_and_y_never_reports_z(tmp_path):
    project = rotdesign.load(write_project(tmp_path)).replace({"analysis.vertical": True})
    rows = Rocking(rotdesign.check(project)._assessment, Units("SI")).table().rows
    assert {row[0][-1] for row in rows} <= {"x", "y"}


@pytest.mark.parametrize(
    ("location", "azimuth", "words"),
    [("x-", 90, "west edge"), ("y+", 90, "north edge"), ("x+", 0, "north edge"), ("x+y+", 0, "north-west corner")],
)
def test_places_are_named_by_the_compass(location, azimuth, words):
    assert compass_place(Demand("drift", 2, location, "y"), np.radians(azimuth)) == f"the {words} of story 2"


def test_levels_take_the_names_of_an_imported_model():
    names = LevelNames(("L2", "Story3", "Roof"))
    assert names.within("story 1, level 2 and story 3; level 0") == "story L2, Story3 and Roof; level 0"
    assert (names.of("1–3"), names.of("isolators")) == ("L2–Roof", "isolators")


def page_one_of(coverage):
    project = SimpleNamespace(site=SimpleNamespace(x_axis_azimuth=0.0), analysis=SimpleNamespace(tolerance=0.01))
    outcome = SimpleNamespace(coverage={"y": coverage}, paths={})
    assessment = SimpleNamespace(outcome=outcome, project=project, standards=["ASCE 7-22"])
    return [" ".join(str(each).split()) for each in torsion_paragraphs(assessment, Units("SI"))]


@pytest.mark.parametrize("allows", [0.0, 0.02], ids=["not covered", "marginal"])
def test_the_advice_is_never_below_5_percent(allows):
    """The mass shift falls short here, while a torque at 1.5 % would cover the whole range."""
    advice = page_one_of(covered([1, 1, 1], [0.02] * 3, [allows] * 3, torque=np.full(3, 1.1)))[1]
    assert re.findall(r"([\d.]+) % (?:accidental|for forces)", advice) == ["5"]


def test_a_factor_does_not_replace_the_standards_own_results():
    advice = page_one_of(covered([1, 1, 1], [0.03, 0.095, 0.0], [0.0, 0.2, 0.0]))[1]
    assert re.search(r"at least 1\.10 along y, the most that any edge gains.*Keep the results with accidental", advice)


@pytest.mark.parametrize(("allows", "is_named"), [(0.095, True), (0.101, False), (0.045, True), (0.051, False)])
def test_the_tolerance_is_named_where_it_alone_closes_the_gap(allows, is_named):
    finding = page_one_of(covered([1, 1, 1], [0.05] * 3, [allows] * 3))[0]
    assert ("short by less than the tolerance of 1 %" in finding) == is_named


def test_where_no_check_applies_the_verdict_says_why(tmp_path):
    changes = {"code.sds": 0.1, "code.sd1": 0.05, "code.s1": 0.04, "analysis.eccentricity": False}
    results = rotdesign.check(rotdesign.load(write_project(tmp_path, PLANE_WAVE)).replace(changes))
    assert "design category A" in verdict.scope(results._assessment)
