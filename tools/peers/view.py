"""Veduta's camera, in the forms that the peers take."""

import math
from dataclasses import dataclass

SIZE_PX = (1280, 800)

EQUATOR_RADIUS_M = 6_378_137.0
ECCENTRICITY_SQUARED = 0.00669437999014
MAPLIBRE_TILE_PX = 512


def curvature_radii_m(latitude: float) -> tuple[float, float]:
    """The WGS84 ellipsoid's radii of curvature along the parallel and along the meridian."""
    squash = 1 - ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
    across_m = EQUATOR_RADIUS_M / math.sqrt(squash)
    return across_m, across_m * (1 - ECCENTRICITY_SQUARED) / squash


@dataclass(frozen=True)
class View:
    """A camera that faces north."""

    center: tuple[float, float]
    distance_m: float
    fov: float
    pitch: float

    def eye_m(self) -> tuple[float, float, float]:
        """How far the eye is east of, north of and above the centre."""
        pitch = math.radians(self.pitch)
        return 0, -self.distance_m * math.sin(pitch), self.distance_m * math.cos(pitch)

    def mercator_per_px(self) -> float:
        """Web Mercator units in a pixel at the centre."""
        ground_m = 2 * self.distance_m * math.tan(math.radians(self.fov) / 2) / SIZE_PX[1]
        # Web Mercator's scale differs by up to 0.7% between the two axes; this splits the error.
        radius_m = math.sqrt(math.prod(curvature_radii_m(self.center[1])))
        return ground_m * EQUATOR_RADIUS_M / (radius_m * math.cos(math.radians(self.center[1])))

    def mercator_box(self) -> list[float]:
        """West, south, east and north, of a view from above."""
        longitude, latitude = map(math.radians, self.center)
        x, y = EQUATOR_RADIUS_M * longitude, EQUATOR_RADIUS_M * math.asinh(math.tan(latitude))
        half_x, half_y = (side * self.mercator_per_px() / 2 for side in SIZE_PX)
        return [x - half_x, y - half_y, x + half_x, y + half_y]

    def maplibre_zoom(self) -> float:
        """The zoom at which MapLibre has this scale."""
        return math.log2(math.tau * EQUATOR_RADIUS_M / MAPLIBRE_TILE_PX / self.mercator_per_px())
