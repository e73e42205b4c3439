"""One set of equations that follows a cloud from a jet or a pool to passive dispersion.

The cloud is a box of width W, depth H and length L, whose uniform concentration is that of the real cloud's core.
L is the distance that the wind covers during the release, combined with the cloud's own length, so that a long release
is a steady plume and a short one a puff. Every process acts at every step, in proportion to its own driving force:
there is no phase and no switch. docs/methods/dispersion.md gives the equations and their sources.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Bools, Floats
from ..constants import GRAVITY
from .atmosphere import AIR_HEAT_CAPACITY, AIR_MOLAR_MASS, KARMAN, Atmosphere, heat_gradient, meander
from .emissions import SQUARE, Emissions
from .mixture import MixingTable
from .track import ALONG_WIND_SPREAD, FARTHEST_M, PURE_PPM, ROOT_2PI, Sections, Track

JET_ENTRAINMENT = 1 / (4 * 5.4)  # gives Chen and Rodi's (1980) decay along a jet's axis, 5.4·d/x
CROSS_ENTRAINMENT = 0.6  # Briggs (1975), on the velocity across the axis
FRONT_FROUDE = 1.15  # DEGADIS 2.1
INTERFACE_DRAG = 0.039  # SLAB (Ermak, 1990), between a spreading layer and the air above
EDGE_ENTRAINMENT = 0.59  # DEGADIS 2.1, at the front of a slumping puff
DENSE_DAMPING = 0.2  # Briggs et al. (2001): entrainment falls as 1/(1 + 0.2·Ri*)
JET_DAMPING = 5.0  # Ellison and Turner (1959): the same for a jet along the ground, 1/(1 + 5·Ri)
LIFT_OFF = 20.0  # Briggs (1973): the −Ri* at which a light cloud leaves the ground
CONVECTIVE_SHARE = 0.25  # DEGADIS 2.1: of w*² in the turbulence of a cloud heated from below
FORCED_CONVECTION, FREE_CONVECTION = 1.22, 18.0  # DEGADIS 2.1
# Van Ulden (1978), for a profile in exp(−z^1.5): the mean height over the depth, then the heights at which the wind
# carries the cloud and at which stability acts, over the mean height.
GROUND_SHAPE, MEAN_HEIGHT, WIND_LEVEL, STABILITY_LEVEL = 1.5, 0.73, 0.6, 1.55
# A rising plume has sharp edges. With this exponent the level that it rose from gets the same share of its core's
# concentration, 0.2 %, as with Pasquill's (1976) σ = Δh/3.5; a Gaussian as deep as the box would give it 6 %.
RISING_SHAPE = 3.5

STEP = 0.15  # the relative change of the cloud in a step
_MAX_STEPS = 2500
_INSTANT = float(meander(0.0))
_AT_REST = 0.9  # of the wind: how far the gas lags at first. At 1, a steady flow would need an infinite section.
_SETTLING = 8.0  # the axis of a slumping cloud sinks twice as fast as the top of a puff, and so reaches the ground
_SMALLEST_M = 1e-4
_FLATTEST = 1000.0  # width over depth at the source: a thinner layer starts with some air in it


class Unsolved(ArithmeticError):
    """The march did not end, for the emissions marked in `where`."""

    def __init__(self, where: Bools) -> None:
        self.where = where


def solve(emissions: Emissions, air: Atmosphere, check: Callable[[], None] = lambda: None, step: float = STEP) -> Track:
    """March all emissions together, each in its own air, by the second-order Adams-Bashforth rule.

    The variable of integration is the cloud's own relative change, so each takes the time steps that it needs.
    """
    cloud = _Cloud(emissions, air)
    state, before, nodes = cloud.start, None, []
    for count in range(_MAX_STEPS):
        slope, node = cloud.slope(state)
        nodes.append(node)
        going = ~(state[1] >= FARTHEST_M)
        if not going.any():
            return cloud.track(np.array(nodes))
        if count % 32 == 0:
            check()
        state = state + (step * going) * (slope if before is None else 1.5 * slope - 0.5 * before)
        before = slope
    raise Unsolved(going)


def _cube_sum(a: Floats, b: Floats) -> Floats:
    """Within 2 %, the effective length of a slab of length `a` blurred by a Gaussian of effective length `b`."""
    return np.cbrt(a * a * a + b * b * b)


class _Cloud:
    """The equations. The state is, by row: time, distance, ln(dilution), ln W, the Gaussian part of W, the cloud's own
    length (these three as logarithms), the axis's height, ln of what friction has left of the source's horizontal
    momentum, the vertical speed times the dilution, the ground's warming,
    the buoyancy lost by rising (times the dilution) and the phase of the rise in stable air."""

    def __init__(self, emissions: Emissions, air: Atmosphere) -> None:
        self.emissions, self.air = emissions, air
        self.mixing = MixingTable(emissions, air)
        self.span = emissions.span
        self.air_volume = emissions.whole_mass / air.density
        self.drag = (air.friction_velocity / air.wind_at_10_m) ** 2
        self.forced = FORCED_CONVECTION * AIR_HEAT_CAPACITY * air.density * self.drag * air.wind_at_10_m
        self.free = FREE_CONVECTION * (air.density / (1000 * AIR_MOLAR_MASS)) ** (2 / 3)
        self.start = self._source()

    def _source(self) -> Floats:
        """The state at the source: as wide as it, unless the flow needs more room."""
        emissions, air = self.emissions, self.air
        zero = np.zeros(len(air))
        log_dilution = np.log1p((1 / emissions.saturation - 1) * AIR_MOLAR_MASS / emissions.molar_mass)
        volume = self.air_volume * np.exp(log_dilution) / self.mixing(log_dilution, zero + 1)[0]
        given = np.maximum(SQUARE * emissions.diameter, _SMALLEST_M)
        jet = emissions.velocity
        width, self.depth, lag = given, given, _AT_REST * np.exp(-log_dilution)
        for _ in range(12):
            wind = air.wind(self._level(emissions.height, self.depth))
            # A jet slower than the wind counts as having no momentum: the gas then starts almost at rest.
            strength = jet**2 / (jet**2 + wind**2)
            self.push, self.lag = strength * jet * np.cos(emissions.elevation), strength + (1 - strength) * lag
            excess = self.push - self.lag * wind
            climb = strength * jet * np.sin(emissions.elevation)
            length = _cube_sum(np.hypot(wind + excess, climb) * self.span, width)
            width = np.maximum(given, np.cbrt(width * volume / length))
            self.depth = np.sqrt(self.depth * np.maximum(volume / (width * length), width / _FLATTEST))
        premixed = np.maximum(np.log(width**2 * length / (_FLATTEST * volume)), 0)
        self.puff = (width / length) ** 3
        self.time_scale = width / np.hypot(wind + excess, climb)
        gaussian = width * (1 - 0.99 * (1 - strength) * given / width)
        log_dilution, momentum = log_dilution + premixed, np.exp(log_dilution)
        rows = [zero, zero, log_dilution, np.log(width), np.log(gaussian), np.log(width), emissions.height]
        return np.array([*rows, np.log(momentum), climb * momentum, zero, zero, zero])

    def _level(self, height: Floats, depth: Floats) -> Floats:
        """The height whose wind carries the cloud. Among the roughness elements the wind does not fall to zero."""
        return np.sqrt(height**2 + (WIND_LEVEL * MEAN_HEIGHT * depth) ** 2 + self.air.roughness**2)

    def slope(self, state: Floats) -> tuple[Floats, list[Floats]]:
        """The state's change per unit of relative change, and what `track` needs of this node."""
        air, friction = self.air, self.air.friction_velocity
        time, x, log_dilution, _, _, _, height, memory, climb, warming, spent, phase = state
        dilution, width, gaussian, own_length = np.exp(state[2:6])
        height = np.maximum(height, 0)
        kept = np.exp(-np.abs(warming))
        density, cold = self.mixing(log_dilution, kept)
        volume = self.air_volume * dilution / density
        free_rise = 1 / (1 + (phase / np.pi) ** 8)  # in stable air the rise ends after half an oscillation
        memory, climb = np.exp(memory - log_dilution), climb / dilution * free_rise
        push, carried = memory * self.push, np.maximum(1 - memory * self.lag, 1e-3)
        spread = ROOT_2PI * ALONG_WIND_SPREAD * x
        ends = np.hypot(own_length, spread)

        # The depth sets the wind, which sets the length and so the depth: one Newton step from the last node.
        level = self._level(height, self.depth)
        wind, higher = air.wind(level * [[1.0], [1.01]])
        shear = 100 * (higher / wind - 1) * (WIND_LEVEL * MEAN_HEIGHT * self.depth / level) ** 2
        speed = np.hypot(carried * wind + push, climb)
        length = _cube_sum(speed * self.span, ends)
        puff = (ends / length) ** 3
        plume = 1 - puff
        change = (volume / (width * length * self.depth)) ** (1 / (1 + plume * shear * carried * wind / speed))
        self.depth = depth = self.depth * change
        wind = wind * change**shear
        forward = carried * wind + push
        excess, speed = forward - wind, np.hypot(forward, climb)

        # Contact with the ground, from 0 to 1: such that the reflected profile keeps the core's concentration.
        aloft = (height / (0.45 * depth)) ** 4
        contact = np.exp(-aloft)
        half_depth = depth * (1 + contact) / 2
        gravity = GRAVITY * (density - 1)
        head = np.maximum(gravity, 0) * depth * contact

        # Heat from the ground, and the turbulence that it adds.
        cold = np.maximum(cold, 0)
        heat = contact * cold * np.maximum(self.forced, self.free * np.cbrt(cold))
        convection = np.cbrt(GRAVITY / AIR_HEAT_CAPACITY * heat * depth / (air.density * air.temperature))
        turbulence = friction**2 + CONVECTIVE_SHARE * convection**2
        richardson = head / turbulence

        # Gravity spreading, until the wind's turbulence breaks the front (Roberts et al., 1990).
        widest = 16 / (3 * KARMAN) * depth * np.sqrt(richardson * (1 + 0.8 * richardson))
        unbroken = (widest / width) ** 4
        drag = ((friction / wind) ** 2 + INTERFACE_DRAG) / 4  # on a layer that moves half as fast as its front
        front = np.sqrt(head * contact / (FRONT_FROUDE**-2 + drag * width / (2 * depth))) * unbroken / (1 + unbroken)
        turbulence = turbulence + drag * front**2
        richardson = head / turbulence

        # Entrainment by the cloud's own motion, as a velocity through its faces.
        axial = np.abs(speed - wind * forward / speed)
        own = (plume * JET_ENTRAINMENT * axial * np.sqrt(density)) + CROSS_ENTRAINMENT * np.abs(climb) * (
            plume * wind / speed + puff * 0.5
        )
        own = SQUARE * own
        own_top = own * (2 - contact) / (1 + JET_DAMPING * head / (axial**2 + (own / JET_ENTRAINMENT) ** 2 + 1e-12))

        # Entrainment by the wind's turbulence: similarity at the ground, Taylor's two limits aloft.
        stability = heat_gradient(air.zeta(np.array([STABILITY_LEVEL * MEAN_HEIGHT * depth, height])))
        at_ground = KARMAN / MEAN_HEIGHT * np.sqrt(turbulence) / (stability[0] + DENSE_DAMPING * richardson)
        eddy = np.minimum(height, air.mixing_height) + air.roughness  # eddies grow no more above the mixed layer
        sigma_w, diffusivity = air.sigma_w(height), KARMAN * friction * eddy / stability[1]
        in_air = ROOT_2PI / 2 * sigma_w * diffusivity / np.hypot(diffusivity, sigma_w * half_depth * (2 / ROOT_2PI))
        # Briggs measured his coefficient in turbulent air: while a cloud rises, the two add in quadrature.
        rising = SQUARE * CROSS_ENTRAINMENT * np.maximum(climb, 0) * (1 - contact)
        in_air = np.hypot(in_air, rising) - rising
        top = (contact * at_ground + (1 - contact) * in_air) / (half_depth / depth + 2 * contact * aloft)
        sigma_y, widening = air.sigma_y(time)
        widening = np.hypot(ROOT_2PI * _INSTANT * widening, 2 * rising) - 2 * rising
        sides = (gaussian / width) ** 2 * widening + 2 * own
        edges = 2 * own + 2 * EDGE_ENTRAINMENT * self.puff * front
        lengthening = puff * (own_length * edges + spread * (ROOT_2PI * ALONG_WIND_SPREAD) * forward) / ends**2
        swelling = (top * (1 + plume * shear) + own_top) / depth + (sides + edges - 2 * own) / width + lengthening
        mixing = swelling / density

        # Momentum. The ground bears a dense cloud, and holds a light one until it lifts off.
        # Heat from the ground stirs a cloud, but is not counted on to lift it.
        heated = GRAVITY * np.abs(self.mixing.enthalpy) * (1 - kept) / (dilution * AIR_HEAT_CAPACITY * air.temperature)
        gravity = gravity + np.clip(-gravity, 0, heated)
        lightness = (np.minimum(gravity, 0) * depth / (LIFT_OFF * friction**2)) ** 2
        unborne = 1 - contact + contact * lightness / (1 + lightness) * depth / (depth + width)
        lift = -(gravity + spent / dilution) / density * unborne * free_rise
        falling = np.minimum(climb, 0)
        impact = -contact * falling / depth
        braking = contact * self.drag * (forward + wind) / depth
        rise = climb - contact * (falling + _SETTLING * height * front / width)
        stratification = air.stratification(height) * (1 - contact)
        climbing = lift - impact * climb
        acceleration = climb * (climbing - mixing * climb) - forward * excess * (mixing + braking)
        stretch = -0.5 * plume * acceleration / speed**2

        cooling = heat * volume / (depth * self.emissions.whole_mass)
        rates = np.array(
            [
                np.ones(len(time)),
                forward,
                mixing,
                (sides + 2 * front) / width + stretch,
                (widening + 2 * own) / gaussian + stretch,
                2 * (own + front) / own_length + stretch,
                rise,
                -braking,
                climbing * dilution,
                np.minimum(cooling / (kept + 0.01) / (np.abs(self.mixing.enthalpy) + 1), 30 * swelling),
                stratification * rise * dilution,
                np.sqrt(stratification) * free_rise,
            ]
        )
        paces = np.array([1 / (time + self.time_scale), swelling, rise / depth, braking * excess / speed, impact])
        pace = np.einsum("ij,ij->j", paces, paces) + np.einsum("ij,ij->j", rates[2:6], rates[2:6]) / 2
        pace += np.abs(lift) / depth + rates[9] ** 2 + 4 * rates[11] ** 2
        node = [time, x, dilution, volume, width, gaussian, own_length, ends, height, half_depth, contact, sigma_y]
        return rates / np.sqrt(pace), [*node, forward, speed]

    def track(self, nodes: Floats) -> Track:
        """Give the boxes their real profiles. `nodes` is (node, quantity, emission)."""
        emissions = self.emissions
        time, x, dilution, volume, width, gaussian, own_length, ends, height, depth, contact, sigma_y, *speeds = (
            nodes.transpose(1, 0, 2)
        )
        forward, speed = speeds
        core = PURE_PPM / (1 + (dilution - 1) * emissions.molar_mass / AIR_MOLAR_MASS)
        # A vertical cut through a sloping plume is deeper than the plume, except at its foot.
        cosine = _cube_sum(forward * self.span, ends) / _cube_sum(speed * self.span, ends)
        slant = np.minimum(1 / cosine, np.maximum(cosine**2, 0.05) + 0.4 * np.abs(height - height[0]) / depth)
        radius = own_length / (2 * SQUARE)
        wander = (meander(emissions.averaging_time) ** 2 - _INSTANT**2) * sigma_y**2
        # The inversion is no lower than the top that the cloud reaches by its own means.
        lid = np.maximum.accumulate(height + np.minimum(own_length, 2 * depth), axis=0)
        # The share of the depth that the cloud owes to its own rise, rather than to the wind's turbulence.
        rise = np.maximum.accumulate(height, axis=0) - height[0]
        risen = np.minimum(SQUARE * CROSS_ENTRAINMENT * rise / depth, 1) ** 2
        sections = Sections(
            load=core * volume * (emissions.mass / emissions.whole_mass) * cosine * slant / forward,
            time=time,
            sigma_t=ends / (ROOT_2PI * forward / cosine),
            half_width=np.maximum(np.cbrt(width**3 - gaussian**3), 0.05 * width) / 2,
            sigma_y=np.sqrt((gaussian / ROOT_2PI) ** 2 + wander),
            height=np.maximum(height, 1e-3 * depth),
            depth=depth * slant,
            shape=2 - (2 - GROUND_SHAPE) * contact + (RISING_SHAPE - 2) * risen * (1 - contact),
            lid=np.maximum(self.air.mixing_height, lid),
        )
        # A puff is at its worst when its front arrives.
        distance = np.maximum.accumulate(x + self.puff * radius, axis=0)
        return Track(distance.T, sections.map(np.transpose), (radius - x).max(axis=0))
