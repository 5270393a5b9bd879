"""The part of the VTK measurement that runs in VTK's Python.

The one argument is draw_vtk.py's request, as JSON. The answer goes to standard output.
"""

import json
import re
import sys
import time
from pathlib import Path
from typing import Any

from vtkmodules.vtkCommonCore import vtkPoints, vtkUnsignedCharArray, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkPolyDataMapper,
    vtkRenderWindow,
    vtkWindowToImageFilter,
)
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLRenderer

# VTK documents 0 as no limit, but its dual peeling then peels nothing.
NO_PEEL_LIMIT = 2**31 - 1


def channels(color: str) -> bytes:
    """Red, green and blue of `#rrggbb`."""
    return bytes.fromhex(color.removeprefix("#"))


def read_mesh(path: Path) -> Any:
    """The faces that solids.py wrote, as triangles with a colour at each corner."""
    points, triangles, colors = vtkPoints(), vtkCellArray(), vtkUnsignedCharArray()
    colors.SetNumberOfComponents(3)
    for face in json.loads(path.read_text()):
        ids = [points.InsertNextPoint(corner) for corner in face["corners"]]
        for _ in ids:
            colors.InsertNextTuple3(*channels(face["color"]))
        for start in range(0, len(face["triangles"]), 3):
            triangles.InsertNextCell(3, [ids[at] for at in face["triangles"][start : start + 3]])
    mesh = vtkPolyData()
    mesh.SetPoints(points)
    mesh.SetPolys(triangles)
    mesh.GetPointData().SetScalars(colors)
    return mesh


def make_actor(mesh: Any, opacity: float) -> Any:
    """Unlit, and with only the faces that are turned to the eye."""
    mapper = vtkPolyDataMapper()
    mapper.SetInputData(mesh)
    mapper.StaticOn()
    actor = vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetOpacity(opacity)
    actor.GetProperty().LightingOff()
    actor.GetProperty().BackfaceCullingOn()
    return actor


def make_renderer(actor: Any, request: dict[str, Any]) -> Any:
    """Looks at the origin, with north ahead."""
    renderer = vtkOpenGLRenderer()
    renderer.AddActor(actor)
    renderer.SetBackground([value / 255 for value in channels(request["background"])])
    renderer.SetUseOIT(True)
    renderer.SetUseDepthPeeling(request["peel"])
    renderer.SetOcclusionRatio(0)
    renderer.SetMaximumNumberOfPeels(NO_PEEL_LIMIT)
    camera = renderer.GetActiveCamera()
    camera.SetFocalPoint(0, 0, 0)
    camera.SetPosition(request["eye"])
    camera.SetViewUp(0, 1, 0)
    camera.SetViewAngle(request["fov"])
    renderer.ResetCameraClippingRange()
    return renderer


def save(window: Any, path: str) -> None:
    """Writes the last frame as a PNG."""
    pixels = vtkWindowToImageFilter()
    pixels.SetInput(window)
    pixels.ShouldRerenderOff()
    pixels.ReadFrontBufferOff()
    writer = vtkPNGWriter()
    writer.SetInputConnection(pixels.GetOutputPort())
    writer.SetFileName(path)
    writer.Write()


def gl_string(window: Any, name: str) -> str:
    """What the driver gives as its `renderer` or `version`."""
    found = re.search(rf"OpenGL {name} string:\s*(.+)", window.ReportCapabilities())
    if not found:
        sys.exit("peers: VTK has no OpenGL context")
    return found[1].strip()


def measure(request: dict[str, Any]) -> dict[str, Any]:
    """Times whole frames, and exits if VTK fell back on another method."""
    actor = make_actor(read_mesh(Path(request["faces"])), request["opacity"])
    renderer = make_renderer(actor, request)
    window = vtkRenderWindow()
    window.AddRenderer(renderer)
    window.SetSize(request["size"])
    window.SetMultiSamples(0)
    # Veduta presents nothing either.
    window.OffScreenRenderingOn()
    window.SwapBuffersOff()
    frame_ms = []
    for _ in range(request["frames"]):
        start_s = time.perf_counter()
        window.Render()
        window.WaitForCompletion()
        frame_ms.append((time.perf_counter() - start_s) * 1000)
    device = f"{gl_string(window, 'renderer')}, OpenGL {gl_string(window, 'version')}"
    has_peeled = renderer.GetLastRenderingUsedDepthPeeling()
    if request["peel"] and not (has_peeled and renderer.IsDualDepthPeelingSupported()):
        sys.exit(f"peers: VTK did not use dual depth peeling on {device}")
    if request["picture"]:
        save(window, request["picture"])
    return {"software": f"VTK {vtkVersion.GetVTKVersion()}", "device": device, "frame_ms": frame_ms}


if __name__ == "__main__":
    print(json.dumps(measure(json.loads(sys.argv[1]))))
