"""Reads an extract's roads as Veduta does (docs/inputs.md), and writes them for the peers."""

import itertools
import json
import math
import subprocess
from collections.abc import Iterator
from pathlib import Path

from view import curvature_radii_m

Line = list[tuple[float, float]]
Roads = dict[str, list[Line]]

# By how much of its length a class may differ between contenders.
LENGTH_TOLERANCE = 0.005

# Highest first.
HIGHWAYS = {
    "motorway": "motorway",
    "trunk": "trunk",
    "primary": "primary",
    "secondary": "secondary",
    "tertiary": "tertiary",
    "residential": "residential unclassified living_street road",
    "service": "service track busway bus_guideway raceway escape",
    "path": "path footway cycleway pedestrian steps bridleway via_ferrata",
}
CLASS_OF_HIGHWAY = {value: name for name, values in HIGHWAYS.items() for value in values.split()}


def classify(tags: dict[str, str]) -> str | None:
    """The class of a way, or None if it is no highway that is drawn."""
    if tags.get("area", "").lower() not in ("no", "false", "0", "none", ""):
        return None
    # OPL writes a space as %20%.
    values = tags.get("highway", "").replace("%20%", "").split(";")
    classes = {CLASS_OF_HIGHWAY.get(value.removesuffix("_link")) for value in values}
    return next((name for name in HIGHWAYS if name in classes), None)


def read_roads(extract: Path) -> Roads:
    """The lines of each class, in degrees."""
    # `osmium export` would drop a way that has a node missing, where Veduta splits it.
    command = ["osmium", "add-locations-to-ways", "--ignore-missing-nodes", "--no-progress"]
    command += ["--output-format", "opl,add_metadata=false", str(extract.resolve())]
    objects = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    roads: Roads = {}
    for way in (line for line in objects.split("\n") if line.startswith("w")):
        fields = {field[0]: field[1:] for field in way.split(" ")}
        tags = dict(tag.split("=", 1) for tag in fields["T"].split(",") if tag)
        if road_class := classify(tags):
            roads.setdefault(road_class, []).extend(unbroken_lines(fields["N"]))
    return roads


def unbroken_lines(nodes: str) -> Iterator[Line]:
    """Splits a way at its missing nodes. In OPL, `n1x24.9y60.1` is found and `n2xy` is not."""
    places = (node.partition("x")[2].partition("y") for node in nodes.split(","))
    for found, run in itertools.groupby(places, key=lambda place: place[0] != ""):
        line = [(float(x), float(y)) for x, _, y in run] if found else []
        if len(line) > 1:
            yield line


def length_m(lines: list[Line]) -> float:
    """The length on the ground."""
    total_m = 0.0
    for (x0, y0), (x1, y1) in (pair for line in lines for pair in itertools.pairwise(line)):
        latitude = (y0 + y1) / 2
        across_m, along_m = curvature_radii_m(latitude)
        east_m = math.radians(x1 - x0) * across_m * math.cos(math.radians(latitude))
        total_m += math.hypot(east_m, math.radians(y1 - y0) * along_m)
    return total_m


def write_geojson(roads: Roads, path: Path) -> None:
    """One feature a line, with its class as the only property."""
    features = [
        {
            "type": "Feature",
            "properties": {"class": road_class},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for road_class, lines in roads.items()
        for line in lines
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def write_shapefiles(roads: Roads, folder: Path) -> None:
    """CLASS.shp for each class, projected and indexed, so that Mapnik only reads and draws."""
    for road_class, lines in roads.items():
        source, shapefile = folder / f"{road_class}.geojson", folder / f"{road_class}.shp"
        write_geojson({road_class: lines}, source)
        project = ["ogr2ogr", "-t_srs", "EPSG:3857", "-nlt", "LINESTRING"]
        subprocess.run([*project, shapefile, source], check=True)
        subprocess.run(["shapeindex", shapefile], check=True, capture_output=True)
