"""The largest effects of rocking, and what to do about them."""

import math
from collections.abc import Iterator

import numpy as np

from rotdesign.assess.assessment import Assessment
from rotdesign.assess.coverage import MINOR
from rotdesign.assess.outcome import Increases
from rotdesign.assess.rocking import LEAST_COMPRESSION, UPLIFT, Effect, bearing_effects, rocking_effects
from rotdesign.assess.structures.chimney import ChimneyOutcome
from rotdesign.codes.calculation import Cell, Column, Table
from rotdesign.motion import RX, RZ
from rotdesign.report.headlines import Bar, Paragraph
from rotdesign.report.headlines.torsion import percent_range
from rotdesign.report.wording import QUANTITY_KINDS, Units, compass_place, percent
from rotdesign.units import Kind

_MOST_ROWS = 3
_SLIGHT = 0.01
_OF_BEARINGS = {LEAST_COMPRESSION: ("Least compression", Kind.FORCE), UPLIFT: ("Uplift", Kind.DISPLACEMENT)}
_ALLOW_FOR = {
    "acceleration": "when you anchor equipment and cladding",
    "drift": "where a drift is near its limit",
    "shear": "where a member is near its strength",
}


class Rocking:
    """What page one says of it."""

    def __init__(self, assessment: Assessment, units: Units) -> None:
        self._assessment, self._units, outcome = assessment, units, assessment.outcome
        has_range = not all(source.is_measured for source in assessment.sources)
        rocks = any(motion.acceleration[RX:RZ].any() for motion in assessment.suite.motions)
        self._effects = rocking_effects(outcome, has_range=has_range)[:_MOST_ROWS] if rocks else []
        self._of_bearings = list(bearing_effects(outcome, has_range=has_range)) if rocks else []

    def paragraphs(self) -> list[Paragraph]:
        if not self._effects:
            return [Paragraph("The motions hold no rocking,", "so they cannot show what it adds.")]
        outcome = self._assessment.outcome
        if isinstance(outcome, ChimneyOutcome):
            effect = next(effect for effect in self._effects if effect.demand.quantity == "moment")
            return [
                Paragraph(self._lead(effect), f"{self._size(effect)} {self._allowance()}"),
                Paragraph("What to do.", " ".join(self._chimney_advice(outcome, effect))),
            ]
        effect = self._effects[0]
        place = self._place(effect)
        size = (
            f"It goes from {self._amount(effect, effect.lateral)} to {self._amount(effect, effect.raised)} at {place}."
        )
        sentences = [size, *self._vertical_stiffness(effect), *self._bearings()]
        together = rocking_effects(outcome, has_range=False, group="both")[0]
        largest = together if together.adds > effect.adds + _SLIGHT else effect
        if largest is together:
            sentences.append(self._with_torsion(together))
        where = _ALLOW_FOR.get(largest.demand.quantity, "in your design")
        advice = f"No check here includes this, so allow for it {where}."
        sentences.append(advice if largest.adds >= _SLIGHT else "That is too little to matter.")
        return [Paragraph(self._lead(effect), " ".join(sentences))]

    def _name(self, effect: Effect) -> str:
        demand = effect.demand
        if demand.level is None:
            return f"{demand.location} {demand.quantity}"
        return f"{'floor ' * (demand.quantity == 'acceleration')}{demand.quantity}"

    def _lead(self, effect: Effect) -> str:
        most = "up to " * (effect.demand.level is not None)
        return f"Rocking adds {most}{percent(effect.adds)} to the {self._name(effect)}."

    def _amount(self, effect: Effect, value: float) -> str:
        quantity = effect.demand.quantity
        return self._units.amount(value, QUANTITY_KINDS.get(quantity) or _OF_BEARINGS[quantity][1], 3)

    def _range(self, effect: Effect) -> str:
        if effect.extremes is None:
            return "–"
        if effect.demand.quantity in _OF_BEARINGS:
            return " to ".join(self._amount(effect, value) for value in effect.extremes)
        return percent_range(*(value / effect.lateral - 1 for value in effect.extremes))

    def _size(self, effect: Effect) -> str:
        size = f"It goes from {self._amount(effect, effect.lateral)} to {self._amount(effect, effect.raised)}."
        if effect.extremes is None:
            return f"{size} No range was computed for it."
        return f"{size} Over the likely wave speeds, rocking adds {self._range(effect)}."

    def _allowance(self) -> str:
        counted = self._assessment.outcome.compliance.counted_rotation
        others = [name for name in self._assessment.standards if not any(name in sentence for sentence in counted)]
        return " ".join((*counted, *(f"{name} allows nothing for it." for name in others)))

    def _chimney_advice(self, outcome: ChimneyOutcome, effect: Effect) -> Iterator[str]:
        def factor(quantity: str) -> float:
            envelopes = (outcome.profile.envelope(quantity, direction) for direction in "xy")
            return max(float(np.nanmax(e.ratio[e.lateral >= MINOR * e.lateral.max()], initial=1.0)) for e in envelopes)

        moment, shear = (math.ceil(100 * factor(quantity) - 1e-9) / 100 for quantity in ("moment", "shear"))
        if max(moment, shear) <= 1 + _SLIGHT:
            yield "Nothing: that is too little to matter."
            return
        yield (
            f"Where your analysis leaves rocking out, multiply the shaft's seismic moments by {moment:.2f} and its "
            f"shears by {shear:.2f}. These are the largest factors over the height."
        )
        if effect.extremes:
            yield f"At the top of the range, the base moment needs {effect.extremes[1] / effect.lateral:.2f}."
            moment = max(moment, effect.extremes[1] / effect.lateral)
        ratios = [check.ratio for check in self._assessment.checks if check.is_margin and check.ratio]
        if ratios and self._assessment.status != "fail" and outcome.chimney.capacities:
            highest = max(ratios) * max(moment, shear)
            yield (
                "The capacities given suffice even then."
                if highest <= 1
                else "Check the capacities again with these factors."
            )

    def _with_torsion(self, effect: Effect) -> str:
        before, after = (self._amount(effect, value) for value in (effect.lateral, effect.raised))
        return (
            f"Torsion and rocking together add up to {percent(effect.adds)}, to the {self._name(effect)} at "
            f"{self._place(effect)} ({before} to {after})."
        )

    def _bearings(self) -> Iterator[str]:
        for effect in self._of_bearings:
            if effect.demand.quantity == UPLIFT and effect.raised > 0.0 == effect.lateral:
                yield "It also lifts bearings that stay seated without it."
            elif effect.demand.quantity == LEAST_COMPRESSION and effect.raised < min(effect.lateral, 0.0):
                yield "It also pulls harder on the bearings: confirm that tension with their maker."

    def _vertical_stiffness(self, effect: Effect) -> Iterator[str]:
        if variants := self._assessment.outcome.vertical_periods:
            key = self._assessment.outcome.demands.keys.index(effect.demand)
            shares = (
                f"{percent(Increases.of(demands).shares['rocking'][key])} "
                f"if it is {'doubled' if factor > 1 else 'halved'}"
                for factor, demands in variants.items()
            )
            yield f"The figure depends on the bearings' vertical period: it is {' and '.join(shares)}."

    def table(self) -> Table | None:
        rows: list[tuple[Cell, ...]] = []
        for effect in (*self._effects, *self._of_bearings):
            demand, of_bearing = effect.demand, _OF_BEARINGS.get(effect.demand.quantity)
            place = f"bearing {demand.location}" if of_bearing else self._place(effect).removeprefix("the ")
            name = of_bearing[0] if of_bearing else f"{demand.quantity.capitalize()}, {self._direction(effect)}"
            peaks = (self._amount(effect, value) for value in (effect.lateral, effect.raised))
            rows.append((name, place, *peaks, "–" if of_bearing else percent(effect.adds), self._range(effect)))
        headings = ("Demand", "Where", "Without rocking", "With rocking", "Increase", "Range")
        return Table("The largest effects of rocking", tuple(map(Column, headings)), tuple(rows)) if rows else None

    def _place(self, effect: Effect) -> str:
        return compass_place(effect.demand, self._assessment.project.site.x_axis_azimuth)

    def _direction(self, effect: Effect) -> str:
        direction = effect.demand.direction
        return f"{direction}z plane" if effect.demand.level is None else f"along {direction}"

    def bars(self) -> list[Bar]:
        """Return what rocking adds beside what the governing standard allows, where that is nothing."""
        counted, standards = self._assessment.outcome.compliance.counted_rotation, self._assessment.standards
        marks = {f"{name} allows": 0.0 for name in standards[:1] if not any(name in sentence for sentence in counted)}
        bars = []
        for effect in self._effects:
            low, high = (value / effect.lateral - 1 for value in effect.extremes) if effect.extremes else (None, None)
            bars.append(Bar(self._name(effect).capitalize(), effect.adds, low, high, marks))
        return bars
