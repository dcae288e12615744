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
def face_flux(velocity: Lanes, from_behind: Lanes, from_ahead: Lanes) -> Lanes:
    return velocity * where(velocity > 0.0, from_behind, from_ahead)


@formula
def walking_fluxes(density: Stencil, velocity: Stencil) -> tuple[Lanes, Lanes]:
    """ρV through the faces i - ½ and i + ½, upwinded by V (Eq. 1)."""
    far_behind, behind, here, ahead, far_ahead = density
    slope_behind = half_slope(behind - far_behind, here - behind)
    slope_here = half_slope(here - behind, ahead - here)
    slope_ahead = half_slope(ahead - here, far_ahead - ahead)
    return (
        face_flux(0.5 * (velocity[1] + velocity[2]), behind + slope_behind, here - slope_here),
        face_flux(0.5 * (velocity[2] + velocity[3]), here + slope_here, ahead - slope_ahead),
    )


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
