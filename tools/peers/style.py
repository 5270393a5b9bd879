"""Reads style.toml into the strokes that the peers draw."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

STYLE_FILE = Path(__file__).resolve().with_name("style.toml")
BACKGROUND = "#f4f1ea"
BUILDING_COLOR = "#c9bfb0"
# Like MapLibre's shades of it, and clear of the background, so that `overlap` sees every face.
CUBE_COLORS = ["#a39a8e", "#b3aa9d", "#8f877c", "#978f83", BUILDING_COLOR, "#6f6a62"]
# Of the buildings, in the transparency workload.
OPACITY = 0.4

# Highest first, as in Veduta.
CLASSES = (
    "motorway",
    "trunk",
    "primary",
    "secondary",
    "tertiary",
    "residential",
    "service",
    "rail",
    "path",
)


@dataclass(frozen=True)
class Stroke:
    """A line with round joins and caps along every road of one class."""

    road_class: str
    color: str
    width_px: float


def read_strokes() -> list[Stroke]:
    """The strokes in drawing order: all casings, then all fills, each from the lowest class up."""
    style = tomllib.loads(STYLE_FILE.read_text(encoding="utf-8"))
    casings, fills = [], []
    for road_class in reversed(CLASSES):
        stops = style.get(road_class, [])
        if len(stops) != 1 or not str(stops[0].get("width")).endswith("px"):
            raise SystemExit(f"{STYLE_FILE}: {road_class} needs one stop, with a width in px")
        stop = stops[0]
        width_px = float(stop["width"].removesuffix("px"))
        if width_px > 0:
            casings.append(Stroke(road_class, stop["border_color"], width_px))
            fills.append(Stroke(road_class, stop["color"], width_px * (1 - stop["border"])))
    return casings + fills
