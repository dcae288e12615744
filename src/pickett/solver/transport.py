"""Second-order upwind differences with the harmonic (van Leer) limiter, along one axis.

A stencil holds a field at i - 2, i - 1, i, i + 1 and i + 2. Differences are per cell, not per
metre.
"""

from typing import TypeAlias

from pickett.compiled.kernels import formula
from pickett.compiled.lanes import Lanes, maximum, minimum, where

Stencil: TypeAlias = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]


@formula
def half_slope(behind: Lanes, ahead: Lanes) -> Lanes:
    """Half the harmonic mean of two differences, or nothing at a peak or a trough."""
    product = behind * ahead
    return where(product > 0.0, product / (behind + ahead), 0.0)


@formula
def walking_flux(density: Stencil, velocity: Lanes) -> Lanes:
    """ρV through the face i + ½, upwinded by V there (Eq. 1)."""
    _, behind, here, ahead, far_ahead = density
    forward = velocity > 0.0
    slope = half_slope(where(forward, here - behind, far_ahead - ahead), ahead - here)
    return velocity * where(forward, here + slope, ahead - slope)


@formula
def diffusion_fluxes(density: Stencil, diffusion_speed: float) -> tuple[Lanes, Lanes]:
    """-D∇ρ through the faces i - ½ and i + ½ (Eq. 2). The speed is D / Δs."""
    _, behind, here, ahead, _ = density
    return diffusion_speed * (behind - here), diffusion_speed * (here - ahead)


@formula
def drift(fluxes: tuple[Lanes, Lanes], density: Lanes, diffusion_speed: float) -> Lanes:
    """-D∇ρ / ρ, which is u - V (Eq. 2)."""
    velocity = 0.5 * (fluxes[0] + fluxes[1]) / maximum(density, 1e-20)
    # The ratio has no bound where a unit's fringe meets empty ground.
    return minimum(maximum(velocity, -2.0 * diffusion_speed), 2.0 * diffusion_speed)


@formula
def advection(field: Stencil, velocity: Lanes) -> Lanes:
    """u ∂ξ, upwinded by u (Eq. 6)."""
    far_behind, behind, here, ahead, far_ahead = field
    forward = velocity > 0.0
    near = where(forward, here - behind, ahead - here)
    far = where(forward, behind - far_behind, far_ahead - ahead)
    return velocity * (near + half_slope(here - behind, ahead - here) - half_slope(near, far))
