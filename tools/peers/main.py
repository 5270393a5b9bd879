"""Draws the same map with Veduta and with Mapnik, MapLibre or VTK, and prints their frame times."""

import argparse
import functools
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import buildings
import draw_maplibre
import draw_mapnik
import draw_vtk
import first_picture
import roads
import solids
from draw_veduta import Veduta
from job import Job, Round
from overlap import overlap
from style import read_strokes
from view import SIZE_PX
from workload import BUILDINGS, FIRST_PICTURE, ROADS, TRANSPARENCY, Headline, Settings, Workload

Contender = Callable[[Job, Path | None], Round]

PEERS: dict[str, Contender] = {
    "mapnik": draw_mapnik.draw,
    "maplibre": draw_maplibre.draw,
    "vtk-depth-peeling": functools.partial(draw_vtk.draw, peel=True),
    "vtk-weighted": functools.partial(draw_vtk.draw, peel=False),
}
COUNTS = ("segments", "prisms", "triangles")


def say(message: str) -> None:
    """Progress and warnings go to standard error."""
    print(f"peers: {message}", file=sys.stderr, flush=True)


def parse_arguments() -> argparse.Namespace:
    """Exits with 2 if they are wrong."""
    parser = argparse.ArgumentParser(prog="tools/peers/run.sh", description=__doc__)
    add = parser.add_argument
    add("extracts", nargs="+", type=Path, metavar="FILE.osm.pbf")
    choose = parser.add_mutually_exclusive_group().add_argument
    choose("--buildings", action="store_const", dest="workload", const=BUILDINGS, default=ROADS,
        help="draw roads and buildings at pitch 60")  # fmt: skip
    choose("--transparency", action="store_const", dest="workload", const=TRANSPARENCY,
        help="draw translucent buildings at pitch 60, against VTK")  # fmt: skip
    choose("--first-picture", action="store_const", dest="workload", const=FIRST_PICTURE,
        help="time the way from the file to the first picture, against MapLibre")  # fmt: skip
    add("--rounds", type=int, default=5, metavar="N", help="turns each takes (default: 5)")
    add("--frames", type=int, default=10, metavar="N", help="timed frames a turn (default: 10)")
    add("-o", "--output", type=Path, metavar="DIR",
        help="for report.json and the pictures (default: comparison/peers, or with a "
        "workload's flag comparison/peers-buildings and so on)")  # fmt: skip
    add("--veduta", type=Path, metavar="PROGRAM", help="default: this checkout, built for release")
    add("--check-arguments", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    folder = "peers" if arguments.workload is ROADS else f"peers-{arguments.workload.name}"
    arguments.output = arguments.output or Path("comparison", folder)
    if min(arguments.rounds, arguments.frames) < 1:
        parser.error("--rounds and --frames must be at least 1")
    for extract in arguments.extracts:
        if not extract.is_file():
            parser.error(f"{extract}: no such file")
    if len({short_name(extract) for extract in arguments.extracts}) < len(arguments.extracts):
        parser.error("two files have the same name, so their pictures would too")
    return arguments


def short_name(extract: Path) -> str:
    """The name that an extract's pictures start with."""
    return extract.name.removesuffix(".pbf").removesuffix(".osm")


def prepare_solids(
    veduta: Veduta, workload: Workload, extract: Path, scratch: Path, frames: int
) -> tuple[Job, dict[str, int]]:
    """Makes the prisms that all contenders draw. Gives the job, and counts of what they draw."""
    drawn = solids.from_prisms(buildings.read_prisms(extract))
    if not drawn:
        sys.exit(f"peers: {extract}: there are no buildings in it")
    footprints = scratch / "buildings.geojson"
    solids.write_footprints(drawn, footprints)
    if (raised := veduta.solid_count(footprints)) != len(drawn):
        sys.exit(
            f"peers: {extract}: Veduta raises {raised} solids from {len(drawn)} prisms, "
            "so it would not draw the same buildings as VTK"
        )
    view = veduta.fit_view(workload, footprints)
    triangles = solids.write_faces(drawn, view.center, scratch / "faces.json")
    job = Job(workload, extract, footprints, scratch, [], view, frames)
    return job, {"prisms": len(drawn), "triangles": triangles}


def prepare_map(
    veduta: Veduta, workload: Workload, extract: Path, scratch: Path, frames: int
) -> tuple[Job, dict[str, int]]:
    """Converts the data for the peers. Gives the job, and counts of what they draw."""
    found = roads.read_roads(extract)
    strokes = read_strokes()
    lengths_m = veduta.road_lengths_m(extract)
    drawn = {stroke.road_class: found.get(stroke.road_class, []) for stroke in strokes}
    for name, lines in drawn.items():
        theirs_m, ours_m = roads.length_m(lines), lengths_m.get(name, 0.0)
        if not math.isclose(theirs_m, ours_m, rel_tol=roads.LENGTH_TOLERANCE, abs_tol=1):
            sys.exit(
                f"peers: {extract}: Veduta reads {ours_m:.0f} m of {name} and roads.py reads "
                f"{theirs_m:.0f} m, so they would not draw the same roads"
            )
    drawn = {name: lines for name, lines in drawn.items() if lines}
    if not drawn:
        sys.exit(f"peers: {extract}: there are no roads in it")
    roads.write_geojson(drawn, scratch / "roads.geojson")
    strokes = [stroke for stroke in strokes if stroke.road_class in drawn]
    counts = {"segments": sum(len(line) - 1 for lines in drawn.values() for line in lines)}
    if "mapnik" in workload.peers:
        roads.write_shapefiles(drawn, scratch)
    if workload is BUILDINGS:
        prisms = buildings.read_prisms(extract)
        if not prisms:
            sys.exit(f"peers: {extract}: there are no buildings in it")
        buildings.write_geojson(prisms, scratch / "buildings.geojson")
        counts["prisms"] = len(prisms)
    view = veduta.fit_view(workload, extract)
    job = Job(workload, extract, extract, scratch, strokes, view, frames)
    if workload is FIRST_PICTURE:
        first_picture.prepare(job)
    return job, counts


def contenders_of(veduta: Veduta, workload: Workload) -> dict[str, Contender]:
    """Veduta's variants, and then the peers."""
    draw: Callable[[Veduta, Settings, Job, Path | None], Round] = Veduta.draw
    peers = PEERS
    if workload is FIRST_PICTURE:
        draw, peers = first_picture.draw_veduta, {"maplibre": first_picture.draw_in_maplibre}
    ours: dict[str, Contender] = {
        name: functools.partial(draw, veduta, variant)
        for name, variant in workload.variants.items()
    }
    return ours | {name: peers[name] for name in workload.peers}


def race(veduta: Veduta, job: Job, rounds: int, folder: Path) -> list[dict[str, Any]]:
    """Gives each contender a turn in every round, starting one later each time."""
    contenders = contenders_of(veduta, job.workload)
    names = list(contenders)
    pictures = {name: folder / f"{short_name(job.extract)}.{name}.png" for name in names}
    results: dict[str, list[Round]] = {name: [] for name in names}
    for number in range(rounds):
        say(f"{job.extract.name}: round {number + 1} of {rounds}")
        for turn in range(len(names)):
            name = names[(number + turn) % len(names)]
            results[name].append(contenders[name](job, pictures[name] if number == 0 else None))
    medians_ms = {
        name: statistics.median(ms for turn in turns for ms in turn.frame_ms)
        for name, turns in results.items()
    }
    return [
        {
            "name": name,
            "software": turns[0].software,
            "device": turns[0].device,
            "median_ms": medians_ms[name],
            "ratio": medians_ms[name] / medians_ms[job.workload.reference],
            "image": pictures[name].name,
            "overlap": overlap(pictures[job.workload.reference], pictures[name]),
            "rounds_ms": [turn.frame_ms for turn in turns],
            "parts_ms": {
                part: [turn.parts_ms[part] for turn in turns] for part in turns[0].parts_ms
            },
            "warnings": sorted({warning for turn in turns for warning in turn.warnings}),
        }
        for name, turns in results.items()
    ]


def judge(headline: Headline, rows: list[dict[str, Any]]) -> dict[str, Any]:
    """The fastest of the headline's variants, and the peer's median over that variant's."""
    medians_ms = {row["name"]: row["median_ms"] for row in rows}
    fastest = min(headline.variants, key=lambda name: medians_ms[name])
    ratio = medians_ms[headline.peer] / medians_ms[fastest]
    return {"variant": fastest, "peer": headline.peer, "ratio": ratio}


def print_table(workload: Workload, result: dict[str, Any]) -> None:
    """One row for each contender."""
    counts = ", ".join(f"{result[key]:,} {key}" for key in COUNTS if key in result)
    width = max(len(row["name"]) for row in result["contenders"])
    print(f"{result['input']}: {counts}, {SIZE_PX[0]} x {SIZE_PX[1]}")
    print(f"{'':{width}}  {'median ms':>9}  {'round medians':>18}  {'ratio':>6}  overlap  drawn by")
    for row in result["contenders"]:
        medians_ms = [statistics.median(turn) for turn in row["rounds_ms"]]
        spread = f"{min(medians_ms):.2f} to {max(medians_ms):.2f}"
        print(
            f"{row['name']:{width}}  {row['median_ms']:9.2f}  {spread:>18}  {row['ratio']:6.2f}  "
            f"{row['overlap']:7.3f}  {row['software']}; {row['device']}"
        )
    if headline := result.get("headline"):
        print(
            f"{headline['peer']} takes {headline['ratio']:.2f} times as long as "
            f"{headline['variant']}, the fastest exact method"
        )
    if "ratio_without_conversion" in result:
        first_picture.print_parts(result)
    print(flush=True)
    for row in result["contenders"]:
        for warning in row["warnings"]:
            say(f"warning: {row['name']}: {warning}")
        if row["overlap"] < workload.least_overlap:
            say(f"warning: {row['image']} differs much from {workload.reference}; look at both")


def main() -> None:
    """Measures each extract, and rewrites the report after each."""
    arguments = parse_arguments()
    workload: Workload = arguments.workload
    if arguments.check_arguments:
        # run.sh installs what this workload needs.
        print(workload.name)
        return
    prepare = prepare_solids if workload is TRANSPARENCY else prepare_map
    veduta = Veduta(arguments.veduta.resolve())
    say(f"starting {veduta.program}")
    subprocess.run([veduta.program, "--version"], check=True, stdout=sys.stderr)
    arguments.output.mkdir(parents=True, exist_ok=True)
    report_file = arguments.output / "report.json"
    results = []
    for extract in arguments.extracts:
        with tempfile.TemporaryDirectory(prefix="veduta-peers-") as scratch:
            job, counts = prepare(veduta, workload, extract, Path(scratch), arguments.frames)
            rows = race(veduta, job, arguments.rounds, arguments.output)
        facts = {"input": str(extract), **counts, "camera": asdict(job.view)}
        if workload.headline:
            facts["headline"] = judge(workload.headline, rows)
        if workload is FIRST_PICTURE:
            facts["ratio_without_conversion"] = first_picture.ratio_without_conversion(rows)
        results.append(facts | {"contenders": rows})
        print_table(workload, results[-1])
        report = {
            "format": 1,
            "workload": workload.name,
            "size": SIZE_PX,
            "cores": os.cpu_count(),
            "extracts": results,
        }
        report_file.write_text(json.dumps(report, indent=2) + "\n")
    say(f"wrote {report_file} and the pictures beside it")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(f"peers: {failure.cmd[0]} failed with exit code {failure.returncode}")
    except OSError as failure:
        sys.exit(f"peers: {failure}")
