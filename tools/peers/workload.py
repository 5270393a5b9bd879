"""The things that the contenders can be asked to draw."""

from dataclasses import dataclass
from typing import Any

from style import BACKGROUND, CUBE_COLORS, OPACITY

Settings = dict[str, Any]


@dataclass(frozen=True)
class Headline:
    """The fastest of some variants against one peer, all of which draw the same picture."""

    variants: tuple[str, ...]
    peer: str


@dataclass(frozen=True)
class Workload:
    """A picture, and who draws it."""

    name: str
    settings: Settings
    """Veduta's options, in all variants."""
    variants: dict[str, Settings]
    """Veduta's contenders. The first is the reference."""
    peers: tuple[str, ...]
    least_overlap: float
    """A picture that has less in common with the reference's gets a warning."""
    headline: Headline | None = None

    @property
    def reference(self) -> str:
        """The contender that ratios and overlaps are taken against."""
        return next(iter(self.variants))


ROADS = Workload(
    name="roads",
    settings={"show": ["roads"], "camera.pitch": 0},
    variants={
        "veduta-tuned": {"roads.variant": "tuned"},
        "veduta-tuned-exact": {"roads.variant": "tuned", "roads.tolerance_px": 0},
        "veduta-faithful": {"roads.variant": "faithful"},
    },
    peers=("mapnik", "maplibre"),
    least_overlap=0.8,
)

FIRST_PICTURE = Workload(
    name="first-picture",
    settings=ROADS.settings,
    variants={"veduta": {}},
    peers=("maplibre",),
    least_overlap=ROADS.least_overlap,
)

BUILDINGS = Workload(
    name="buildings",
    settings={
        "show": ["ground", "roads", "buildings"],
        "ground.color": BACKGROUND,
        "camera.pitch": 60,
        "buildings.blocks": False,
        # What `bench` times; a still would otherwise be supersampled.
        "antialiasing.mode": "fast",
    },
    variants={
        "veduta-flat": {"buildings.style": "flat", "buildings.cube_colors": CUBE_COLORS},
        # Just what MapLibre draws.
        "veduta-plain": {
            "buildings.style": "flat",
            "buildings.cube_colors": CUBE_COLORS,
            "buildings.edges": False,
            "antialiasing.mode": "none",
        },
        "veduta-sketch": {"buildings.style": "sketch"},
    },
    peers=("maplibre",),
    # Roofs, shadows, haze and the widths of tilted roads all differ by design.
    least_overlap=0.6,
)

EXACT_METHODS = ("linked-list", "stencil-routed", "depth-peeling")

TRANSPARENCY = Workload(
    name="transparency",
    settings={
        "show": ["buildings"],
        "camera.pitch": 60,
        "buildings.style": "flat",
        "buildings.cube_colors": CUBE_COLORS,
        "buildings.opacity": OPACITY,
        "buildings.edges": False,
        "buildings.blocks": False,
        "antialiasing.mode": "none",
    },
    variants={
        f"veduta-{method}": {"transparency.method": method}
        for method in (*EXACT_METHODS, "k-buffer", "weighted")
    },
    peers=("vtk-depth-peeling", "vtk-weighted"),
    # The solids and the camera are the same, and nothing is anti-aliased.
    least_overlap=0.99,
    headline=Headline(tuple(f"veduta-{method}" for method in EXACT_METHODS), "vtk-depth-peeling"),
)
