"""Draws with Mapnik's AGG renderer, at its default settings."""

import time
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

from job import WARMUP_FRAMES, Job, Round
from style import BACKGROUND
from view import SIZE_PX

# The map and its layers share it, so nothing is reprojected while drawing.
WEB_MERCATOR = "+proj=merc +a=6378137 +b=6378137 +units=m +nadgrids=@null +no_defs +over"


def stylesheet(job: Job) -> str:
    """One layer for each stroke, so that no filter is evaluated."""
    sheet = Element("Map", {"srs": WEB_MERCATOR, "background-color": BACKGROUND})
    for index, stroke in enumerate(job.strokes):
        name = f"stroke-{index}"
        line = {"stroke": stroke.color, "stroke-width": str(stroke.width_px)}
        line |= {"stroke-linejoin": "round", "stroke-linecap": "round"}
        SubElement(
            SubElement(SubElement(sheet, "Style", name=name), "Rule"), "LineSymbolizer", line
        )
        layer = SubElement(sheet, "Layer", name=name, srs=WEB_MERCATOR)
        SubElement(layer, "StyleName").text = name
        source = SubElement(layer, "Datasource")
        SubElement(source, "Parameter", name="type").text = "shape"
        SubElement(source, "Parameter", name="file").text = str(job.scratch / stroke.road_class)
    return tostring(sheet, encoding="unicode")


def draw(job: Job, picture: Path | None) -> Round:
    """Times `mapnik.render`, which clears the image, reads the shapefiles and draws."""
    import mapnik  # noqa: PLC0415 (run.sh checks the arguments before it installs Mapnik)

    canvas = mapnik.Map(*SIZE_PX)
    mapnik.load_map_from_string(canvas, stylesheet(job), True)
    canvas.zoom_to_box(mapnik.Box2d(*job.view.mercator_box()))
    image = mapnik.Image(*SIZE_PX)
    frame_ms = []
    for _ in range(1 + WARMUP_FRAMES + job.frames):
        start_s = time.perf_counter()
        mapnik.render(canvas, image)
        frame_ms.append((time.perf_counter() - start_s) * 1000)
    if picture:
        image.save(str(picture), "png32")
    return Round(f"Mapnik {mapnik.mapnik_version_string()}", "one core", frame_ms[-job.frames :])
