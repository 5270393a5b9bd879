"""Finds a display for the peers that draw with OpenGL."""

import os


def with_display(command: list[str]) -> list[str]:
    """On the desktop, with its GPU. Without one, under Xvfb, with Mesa's software rasteriser."""
    if os.environ.get("DISPLAY"):
        return command
    return ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1200x24", *command]
