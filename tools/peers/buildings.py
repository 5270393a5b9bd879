"""Reads an extract's buildings as prisms, and writes them for MapLibre."""

import json
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Tags = dict[str, str]

LEVEL_M = 3.0
DEFAULT_LEVELS = 3
MAX_HEIGHT_M = 1100.0
MAX_LEVELS = 250.0
FOOT_M = 0.3048
NUMBER = r"\d+(?:\.\d+)?"


@dataclass(frozen=True)
class Prism:
    """A building or a part, with a flat top."""

    plan: Any
    """An OGR geometry, in degrees."""
    base_m: float
    top_m: float


def length_m(text: str) -> float | None:
    """Reads `12`, `12,5 m`, `40 ft` and `7'4"`. None if it is no possible height."""
    text = text.strip().lower().replace(",", ".")
    if metres := re.fullmatch(rf"({NUMBER})\s*m?", text):
        value_m = float(metres[1])
    elif feet := re.fullmatch(rf"({NUMBER})\s*(?:ft|')\s*(?:({NUMBER})\")?", text):
        value_m = (float(feet[1]) + float(feet[2] or 0) / 12) * FOOT_M
    else:
        return None
    return value_m if value_m <= MAX_HEIGHT_M else None


def levels_m(text: str) -> float | None:
    """The height of the most levels that `3`, `3;5` or `2-4` names."""
    counts = [float(count) for count in re.findall(NUMBER, text.replace(",", "."))]
    is_usable = counts and max(counts) <= MAX_LEVELS and not text.startswith("-")
    return max(counts) * LEVEL_M if is_usable else None


def prism(plan: Any, tags: Tags) -> Prism:
    """Heights come from their own tags, then from levels, then from a default."""
    base_m = length_m(tags.get("min_height", "")) or levels_m(tags.get("building:min_level", ""))
    top_m = length_m(tags.get("height", "")) or levels_m(tags.get("building:levels", ""))
    base_m = base_m or 0.0
    return Prism(plan, base_m, max(top_m or base_m + DEFAULT_LEVELS * LEVEL_M, base_m))


def areas(extract: Path) -> Iterator[tuple[Tags, str]]:
    """The tags and the GeoJSON geometry of each area above the ground."""
    command = ["osmium", "export", "--geometry-types=polygon", "--output-format=geojson"]
    command += ["--no-progress", str(extract.resolve())]
    exported = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    for feature in json.loads(exported)["features"]:
        tags = feature["properties"]
        if tags.get("location") != "underground" and tags.get("tunnel", "no") == "no":
            yield tags, json.dumps(feature["geometry"])


def read_prisms(extract: Path) -> list[Prism]:
    """Every part, and every outline that its parts do not stand in for."""
    from osgeo import ogr  # noqa: PLC0415 (run.sh checks the arguments before it installs GDAL)

    ogr.UseExceptions()
    parts: list[Prism] = []
    outlines: list[Prism] = []
    for tags, geometry in areas(extract):
        is_part = tags.get("building:part", "no") != "no"
        if is_part or tags.get("building", "no") != "no":
            plan = ogr.CreateGeometryFromJson(geometry)
            (parts if is_part else outlines).append(prism(plan, tags))
    boxes = [part.plan.GetEnvelope() for part in parts]
    rests = []
    for outline in outlines:
        west, east, south, north = outline.plan.GetEnvelope()
        near = (
            part.plan
            for part, box in zip(parts, boxes, strict=True)
            if box[0] < east and box[1] > west and box[2] < north and box[3] > south
        )
        rest = outline.plan
        for plan in near:
            if plan.Difference(outline.plan).Area() <= plan.Area() / 2:
                rest = rest.Difference(plan)
        # Veduta draws even a small rest, so leaving it out favours MapLibre.
        if rest.Area() > outline.plan.Area() / 2:
            rests.append(Prism(rest, outline.base_m, outline.top_m))
    return parts + rests


def write_geojson(prisms: list[Prism], path: Path) -> None:
    """One feature a prism, with its two heights as the only properties."""
    features = [
        {
            "type": "Feature",
            "properties": {"base_m": prism.base_m, "top_m": prism.top_m},
            "geometry": json.loads(prism.plan.ExportToJson()),
        }
        for prism in prisms
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
