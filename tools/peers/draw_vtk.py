"""Draws translucent prisms with VTK, which run.sh installs into a Python of its own."""

import json
import subprocess
from pathlib import Path

from display import with_display
from job import WARMUP_FRAMES, Job, Round
from style import BACKGROUND, OPACITY
from view import SIZE_PX

DRIVER = Path(__file__).resolve().with_name("vtk_window.py")
PYTHON = DRIVER.parents[2] / ".deps/vtk/bin/python"


def draw(job: Job, picture: Path | None, *, peel: bool) -> Round:
    """By dual depth peeling, or else by weighted blending. Times `Render` and the wait for it."""
    request = {
        "faces": str(job.scratch / "faces.json"),
        "picture": picture and str(picture),
        "size": SIZE_PX,
        "background": BACKGROUND,
        "opacity": OPACITY,
        "peel": peel,
        "eye": job.view.eye_m(),
        "fov": job.view.fov,
        "frames": 1 + WARMUP_FRAMES + job.frames,
    }
    command = with_display([str(PYTHON), str(DRIVER), json.dumps(request)])
    answer = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return Round(answer["software"], answer["device"], answer["frame_ms"][-job.frames :])
