"""What every contender is asked to draw, and what it answers."""

from dataclasses import dataclass, field
from pathlib import Path

from style import Stroke
from view import View
from workload import Workload

WARMUP_FRAMES = 3


@dataclass(frozen=True)
class Job:
    """One extract under one camera."""

    workload: Workload
    extract: Path
    data: Path
    """What Veduta reads: the extract, or the prisms made from it."""
    scratch: Path
    """The folder with the peers' data: GeoJSON, a shapefile for each class, or faces.json."""
    strokes: list[Stroke]
    view: View
    frames: int


@dataclass(frozen=True)
class Round:
    """One contender's timed frames in one round."""

    software: str
    device: str
    frame_ms: list[float]
    warnings: tuple[str, ...] = ()
    """What the contender said of its frames."""
    parts_ms: dict[str, float] = field(default_factory=dict)
    """The steps that a first picture's time is the sum of."""
