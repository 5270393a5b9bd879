"""Draws with Veduta, through its command line."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from job import WARMUP_FRAMES, Job, Round
from style import BACKGROUND, STYLE_FILE
from view import SIZE_PX, View
from workload import Settings, Workload

LIKE_THE_PEERS: Settings = {
    "background": BACKGROUND,
    "roads.technique": "distance-field",
    "roads.style": str(STYLE_FILE),
    # The peers order roads by class alone, and leave every cap whole.
    "roads.levels": False,
    "roads.trim_caps": False,
    "camera.bearing": 0,
}


@dataclass(frozen=True)
class Veduta:
    """A `veduta` command."""

    program: Path
    environment: dict[str, str] | None = None
    """By default, that of this process."""

    def road_lengths_m(self, extract: Path) -> dict[str, float]:
        """The length of each class, as Veduta reads the extract."""
        classes = json.loads(self._run("info", extract, "--json"))["roads"]["classes"]
        return {name: found["length_m"] for name, found in classes.items()}

    def solid_count(self, data: Path) -> int:
        """How many solids Veduta raises from the file."""
        return int(json.loads(self._run("info", data, "--json"))["buildings"]["parts"])

    def fit_view(self, workload: Workload, extract: Path) -> View:
        """The camera that Veduta chooses for the extract."""
        camera = self._bench(extract, workload.settings, frames=1)["runs"][0]["camera"]
        longitude, latitude = camera["center"]
        return View((longitude, latitude), camera["distance"], camera["fov"], camera["pitch"])

    def render(self, variant: Settings, job: Job, picture: Path) -> None:
        """Runs `veduta render`."""
        self._run("render", job.data, "-o", str(picture), *drawing_flags(settings_of(variant, job)))

    def draw(self, variant: Settings, job: Job, picture: Path | None) -> Round:
        """Takes `frame_ms` from `veduta bench`."""
        if picture:
            self.render(variant, job, picture)
        report = self._bench(job.data, settings_of(variant, job), job.frames)
        software = f"Veduta {report['version']}, {report['build']} build"
        device = f"{report['device']['name']}, {report['device']['driver']}"
        run = report["runs"][0]
        return Round(software, device, run["samples"]["frame_ms"], tuple(run["warnings"]))

    def _bench(self, extract: Path, settings: Settings, frames: int) -> Any:
        flags = ["--frames", str(frames), "--warmup", str(WARMUP_FRAMES), "--json", "-"]
        return json.loads(self._run("bench", extract, *flags, *drawing_flags(settings)))

    def _run(self, command: str, extract: Path, *flags: str) -> str:
        words = [str(self.program), command, str(extract.resolve()), *flags]
        done = subprocess.run(
            words, check=False, capture_output=True, encoding="utf-8", env=self.environment
        )
        # The same notes come every round, so they are shown only with a failure.
        if done.returncode != 0:
            sys.stderr.write(done.stderr)
        done.check_returncode()
        return done.stdout


def settings_of(variant: Settings, job: Job) -> Settings:
    """The workload's options and the variant's, under the job's camera."""
    view = job.view
    camera = {"camera.center": view.center, "camera.distance": view.distance_m}
    return job.workload.settings | variant | camera | {"camera.fov": view.fov}


def drawing_flags(settings: Settings) -> list[str]:
    """`--size` and `--set`. JSON's strings, numbers and lists are also TOML's."""
    flags = ["--size", f"{SIZE_PX[0]}x{SIZE_PX[1]}"]
    for key, value in (LIKE_THE_PEERS | settings).items():
        flags += ["--set", f"{key}={json.dumps(value, ensure_ascii=False)}"]
    return flags
