"""Gives Veduta and VTK the same prisms: as footprints to one, and as triangles to the other."""

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from buildings import Prism
from style import CUBE_COLORS

Ring = list[tuple[float, float]]
Corner = tuple[float, float, float]

# About 4 cm. Veduta drops nodes that are so near to a straight wall; VTK is spared them too.
STRAIGHT_DEGREES = 3.6e-7
EAST, WEST, NORTH, SOUTH, UP, DOWN = CUBE_COLORS


@dataclass(frozen=True)
class Solid:
    """A prism in one piece."""

    rings: list[Ring]
    """In degrees, each ending where it starts. The outline comes first."""
    base_m: float
    top_m: float


@dataclass(frozen=True)
class Face:
    """A wall, a roof or an underside."""

    corners: list[Corner]
    """In metres east, north and up."""
    triangles: list[int]
    """Three indices of corners for each, counter-clockwise from outside."""
    color: str


def from_prisms(prisms: list[Prism]) -> list[Solid]:
    """Leaves out copies and prisms without height, which Veduta would drop or thicken."""
    solids = {}
    for prism in (prism for prism in prisms if prism.top_m > prism.base_m):
        plan = prism.plan.SimplifyPreserveTopology(STRAIGHT_DEGREES)
        for piece in [plan] if plan.GetGeometryName() == "POLYGON" else plan:
            rings = [ring.GetPoints() for ring in piece]
            corners = frozenset(itertools.chain(*rings))
            solids[corners, prism.base_m, prism.top_m] = Solid(rings, prism.base_m, prism.top_m)
    return list(solids.values())


def write_footprints(solids: list[Solid], path: Path) -> None:
    """GeoJSON that Veduta raises as it is, with no roof shapes and nothing cut away."""
    # As a part too, a building is no copy of another of a different height on the same plan.
    tags = {"building": "yes", "building:part": "yes"}
    features = [
        {
            "type": "Feature",
            "properties": tags | {"min_height": str(solid.base_m), "height": str(solid.top_m)},
            "geometry": {"type": "Polygon", "coordinates": solid.rings},
        }
        for solid in solids
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def signed_area(ring: Ring) -> float:
    """Of a ring that ends where it starts. It is positive if that runs counter-clockwise."""
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in itertools.pairwise(ring)) / 2


def roof_triangles(rings: list[Ring]) -> list[int]:
    """Counter-clockwise triangles, as indices into the rings without their last points."""
    import mapbox_earcut  # noqa: PLC0415 (run.sh checks the arguments before it installs earcut)

    points = [point for ring in rings for point in ring[:-1]]
    ends = list(itertools.accumulate(len(ring) - 1 for ring in rings))
    triangles = []
    for a, b, c in mapbox_earcut.triangulate_float64(points, ends).reshape(-1, 3).tolist():
        is_upward = signed_area([points[index] for index in (a, b, c, a)]) > 0
        triangles += [a, b, c] if is_upward else [c, b, a]
    return triangles


def prism_faces(rings_m: list[Ring], base_m: float, top_m: float) -> Iterator[Face]:
    """Coloured as by Veduta's `flat`. As there, what stands on the ground has no underside."""
    # The inside is to be on the left of every side.
    rings_m = [
        ring if (signed_area(ring) > 0) == (index == 0) else ring[::-1]
        for index, ring in enumerate(rings_m)
    ]
    for (x0, y0), (x1, y1) in (side for ring in rings_m for side in itertools.pairwise(ring)):
        east_m, north_m = y1 - y0, x0 - x1
        across, along = EAST if east_m > 0 else WEST, NORTH if north_m > 0 else SOUTH
        corners = [(x0, y0, base_m), (x1, y1, base_m), (x1, y1, top_m), (x0, y0, top_m)]
        yield Face(corners, [0, 1, 2, 0, 2, 3], across if abs(east_m) > abs(north_m) else along)
    plan = [point for ring in rings_m for point in ring[:-1]]
    triangles = roof_triangles(rings_m)
    yield Face([(x, y, top_m) for x, y in plan], triangles, UP)
    if base_m > 0:
        yield Face([(x, y, base_m) for x, y in plan], triangles[::-1], DOWN)


def write_faces(solids: list[Solid], center: tuple[float, float], path: Path) -> int:
    """A JSON list of faces, in Veduta's projection about `center`. Gives their triangles' count."""
    from osgeo import osr  # noqa: PLC0415 (run.sh checks the arguments before it installs GDAL)

    osr.UseExceptions()
    degrees, metres = osr.SpatialReference(), osr.SpatialReference()
    degrees.ImportFromProj4("+proj=longlat +ellps=WGS84")
    metres.ImportFromProj4(f"+proj=sterea +lon_0={center[0]} +lat_0={center[1]} +ellps=WGS84")
    project = osr.CoordinateTransformation(degrees, metres).TransformPoints
    faces: list[Face] = []
    for solid in solids:
        rings_m = [[(x, y) for x, y, _ in project(ring)] for ring in solid.rings]
        faces += prism_faces(rings_m, solid.base_m, solid.top_m)
    path.write_text(json.dumps([vars(face) for face in faces]))
    return sum(len(face.triangles) for face in faces) // 3
