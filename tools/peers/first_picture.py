"""Times the way from an extract to its first complete picture, with shaders cached but no data."""

import json
import math
import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import draw_maplibre
import roads
from draw_veduta import Veduta
from job import Job, Round
from workload import Settings

CONVERSION = "conversion"
"""The part of MapLibre's time that `osmium export` takes."""


def draw_veduta(veduta: Veduta, variant: Settings, job: Job, picture: Path | None) -> Round:
    """Times the whole process of `veduta render`."""
    cache = job.scratch / "cache"
    # A developer's RUST_BACKTRACE makes the shader reflection record one for each error it handles.
    environment = os.environ | {"VEDUTA_CACHE": str(cache), "RUST_LIB_BACKTRACE": "0"}
    cached = replace(veduta, environment=environment)
    # An untimed run comes first, as one does in MapLibre's turn. It also fills the cache.
    named = cached.draw(variant, replace(job, frames=1), job.scratch / "warm-up.png")
    if (cache / "prepared").exists():
        shutil.rmtree(cache / "prepared")
    before = cache_entries(cache)
    if not before or not all(is_program(entry) for entry in before):
        sys.exit(f"peers: Veduta's cache should hold shaders and pipelines alone, not {before}")

    start_s = time.perf_counter()
    cached.render(variant, job, picture or job.scratch / "timed.png")
    total_ms = (time.perf_counter() - start_s) * 1000

    if [entry for entry in cache_entries(cache) if is_program(entry)] != before:
        sys.exit("peers: Veduta compiled shaders in a timed run")
    return replace(named, frame_ms=[total_ms])


def cache_entries(cache: Path) -> list[str]:
    """The files in Veduta's cache."""
    return sorted(str(path.relative_to(cache)) for path in cache.rglob("*") if path.is_file())


def is_program(entry: str) -> bool:
    """Whether an entry of the cache is a compiled shader, or the driver's pipelines."""
    return entry.startswith(("shaders/", "pipelines-"))


def export(job: Job) -> Path:
    """Writes the ways with a `highway` tag as GeoJSON lines, with no other tag."""
    settings, exported = job.scratch / "export.json", job.scratch / "exported.geojson"
    # As in Veduta, a closed way is a line unless it has area=yes.
    settings.write_text(json.dumps({"linear_tags": True, "include_tags": ["highway"]}))
    command = ["osmium", "export", "--no-progress", "--geometry-types=linestring"]
    command += ["--config", str(settings), "--overwrite", "-o", str(exported)]
    subprocess.run([*command, str(job.extract.resolve())], check=True)
    return exported


def highways_by_class(job: Job, features: list[Any]) -> dict[str, list[str]]:
    """The `highway` values of each class that is drawn. Stops if the export lost roads."""
    values: dict[str, set[str]] = {stroke.road_class: set() for stroke in job.strokes}
    lines: roads.Roads = {name: [] for name in values}
    for feature in features:
        highway = feature["properties"]["highway"]
        if (name := roads.classify({"highway": highway.replace(" ", "")})) in values:
            values[name].add(highway)
            lines[name].append(feature["geometry"]["coordinates"])
    expected = roads.read_roads(job.extract)
    for name, found in lines.items():
        found_m, expected_m = roads.length_m(found), roads.length_m(expected[name])
        if not math.isclose(found_m, expected_m, rel_tol=roads.LENGTH_TOLERANCE, abs_tol=1):
            sys.exit(
                f"peers: {job.extract}: osmium exports {found_m:.0f} m of {name} and Veduta reads "
                f"{expected_m:.0f} m; it leaves out a way that has a node missing"
            )
    return {name: sorted(found) for name, found in values.items()}


def prepare(job: Job) -> None:
    """Writes MapLibre's style for what osmium exports, and a sample to warm its shaders with."""
    features = json.loads(export(job).read_text(encoding="utf-8"))["features"]
    highways = highways_by_class(job, features)
    style = draw_maplibre.stylesheet(job)
    for layer, stroke in zip(style["layers"][1:], job.strokes, strict=True):
        layer["filter"] = ["match", ["get", "highway"], highways[stroke.road_class], True, False]
    longitude, latitude = job.view.center
    line = {"type": "LineString", "coordinates": [[longitude, latitude], [longitude + 1, latitude]]}
    sample = [
        {"type": "Feature", "properties": {"highway": values[0]}, "geometry": line}
        for values in highways.values()
    ]
    style["sources"]["roads"]["data"] = {"type": "FeatureCollection", "features": sample}
    (job.scratch / "style.json").write_text(json.dumps(style))


def draw_in_maplibre(job: Job, picture: Path | None) -> Round:
    """Times the conversion, and then a warm map's way from that file to its first idle frame."""
    start_s = time.perf_counter()
    exported = export(job)
    conversion_ms = (time.perf_counter() - start_s) * 1000
    request = {
        "task": "timeFirstPicture",
        "files": [str(exported)],
        "url": f"/{exported.name}",
        "style": json.loads((job.scratch / "style.json").read_text()),
    }
    answer = draw_maplibre.ask_browser(job, picture, request)
    parts_ms = {CONVERSION: conversion_ms, "source": answer["sourceMs"], "tiles": answer["tilesMs"]}
    return Round(answer["software"], answer["device"], [sum(parts_ms.values())], parts_ms=parts_ms)


def ratio_without_conversion(rows: list[dict[str, Any]]) -> float:
    """MapLibre's median time in the browser over Veduta's median."""
    ours, theirs = rows
    turns = zip(theirs["rounds_ms"], theirs["parts_ms"][CONVERSION], strict=True)
    return float(statistics.median(total - part for [total], part in turns) / ours["median_ms"])


def print_parts(result: dict[str, Any]) -> None:
    """The medians of MapLibre's steps, and both ratios."""
    _, theirs = result["contenders"]
    parts = (f"{part} {statistics.median(ms):.0f} ms" for part, ms in theirs["parts_ms"].items())
    print(f"maplibre: {', '.join(parts)}")
    print(
        f"maplibre takes {theirs['ratio']:.2f} times as long as veduta, and "
        f"{result['ratio_without_conversion']:.2f} times without the conversion"
    )
