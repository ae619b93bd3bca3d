"""The arrival rate within one interval."""

import math
from typing import NamedTuple

import numpy as np

SAMPLES_PER_RADIAN = 40


class Ramp(NamedTuple):
    """A stretch of time over which the rate, in calls per hour, is linear."""

    hours: float
    first_rate: float
    last_rate: float


class Ripple(NamedTuple):
    """Multiplies the rate by 1 − share × sin(radians_per_hour × hours + phase)."""

    share: float = 0.0
    radians_per_hour: float = 0.0
    phase: float = 0.0


class Demand(NamedTuple):
    ramps: tuple[Ramp, ...]
    ripple: Ripple = Ripple()

    @property
    def hours(self) -> float:
        return sum(ramp.hours for ramp in self.ramps)

    @property
    def opening_rate(self) -> float:
        return self.ramps[0].first_rate * (1 - self.ripple.share * math.sin(self.ripple.phase))

    @property
    def calls(self) -> float:
        share, speed, phase = self.ripple
        calls = 0.0
        for hours, first, last in self.ramps:
            calls += hours * (first + last) / 2
            if share:  # ∫ rate × sin, by parts
                end = phase + speed * hours
                rise = (last - first) / hours * (math.sin(end) - math.sin(phase)) / speed
                calls -= share * (first * math.cos(phase) - last * math.cos(end) + rise) / speed
                phase = end
        return calls

    @property
    def rate_range(self) -> tuple[float, float]:
        """The lowest and the highest rate."""
        share, speed, phase = self.ripple
        rates: list[float] = []
        for hours, first, last in self.ramps:
            if share:
                along = np.linspace(0, 1, 2 + int(speed * hours * SAMPLES_PER_RADIAN))
                swing = 1 - share * np.sin(phase + speed * hours * along)
                sampled = (first + (last - first) * along) * swing
                first, last, phase = (
                    float(sampled.min()),
                    float(sampled.max()),
                    phase + speed * hours,
                )
            rates += first, last
        return min(rates), max(rates)

    def scaled(self, factor: float) -> "Demand":
        ramps = (Ramp(hours, first * factor, last * factor) for hours, first, last in self.ramps)
        return Demand(tuple(ramps), self.ripple)
