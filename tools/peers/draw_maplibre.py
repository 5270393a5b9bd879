"""Draws with MapLibre GL JS in Chromium, at its default settings."""

import json
import subprocess
from pathlib import Path
from typing import Any

from display import with_display
from job import WARMUP_FRAMES, Job, Round
from style import BACKGROUND, BUILDING_COLOR
from view import SIZE_PX
from workload import BUILDINGS

DRIVER = Path(__file__).resolve().with_name("maplibre_browser.js")

EXTRUSIONS = {
    "id": "buildings",
    "type": "fill-extrusion",
    "source": "buildings",
    "paint": {
        "fill-extrusion-color": BUILDING_COLOR,
        "fill-extrusion-base": ["get", "base_m"],
        "fill-extrusion-height": ["get", "top_m"],
    },
}


def sources(job: Job) -> list[str]:
    """The names of the GeoJSON files that are drawn."""
    return ["roads", "buildings"] if job.workload is BUILDINGS else ["roads"]


def stylesheet(job: Job) -> dict[str, Any]:
    """One layer for each stroke, over one GeoJSON source, and one for all buildings."""
    background = {"id": "paper", "type": "background", "paint": {"background-color": BACKGROUND}}
    lines = [
        {
            "id": f"stroke-{index}",
            "type": "line",
            "source": "roads",
            "filter": ["==", ["get", "class"], stroke.road_class],
            "layout": {"line-join": "round", "line-cap": "round"},
            "paint": {"line-color": stroke.color, "line-width": stroke.width_px},
        }
        for index, stroke in enumerate(job.strokes)
    ]
    return {
        "version": 8,
        "transition": {"duration": 0},
        "sources": {name: {"type": "geojson", "data": f"/{name}.geojson"} for name in sources(job)},
        "layers": [background, *lines, *([EXTRUSIONS] if job.workload is BUILDINGS else [])],
    }


def draw(job: Job, picture: Path | None) -> Round:
    """Times `map.redraw()` and the read of one pixel, which waits for the drawing to end."""
    request = {
        "task": "timeFrames",
        "files": [str(job.scratch / f"{name}.geojson") for name in sources(job)],
        "style": stylesheet(job),
        "frames": 1 + WARMUP_FRAMES + job.frames,
    }
    answer = ask_browser(job, picture, request)
    return Round(answer["software"], answer["device"], answer["frameMs"][-job.frames :])


def ask_browser(job: Job, picture: Path | None, request: dict[str, Any]) -> Any:
    """Runs a task of maplibre_page.js in a new browser, under the job's camera."""
    request = request | {
        "picture": picture and str(picture),
        "size": SIZE_PX,
        "center": job.view.center,
        "zoom": job.view.maplibre_zoom(),
        "pitch": job.view.pitch,
        "fov": job.view.fov,
    }
    # Headless Chromium draws with SwiftShader. With a display it uses the system's driver, as
    # Veduta does.
    command = with_display(["node", str(DRIVER), json.dumps(request)])
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
