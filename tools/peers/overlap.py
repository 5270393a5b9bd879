"""Tells whether two pictures show the same things in the same place."""

from pathlib import Path

from style import BACKGROUND

# A pixel is drawn if a channel is this far from the background; fainter ones are an edge's fringe.
INK_THRESHOLD = 8


def ink(picture: Path) -> set[int]:
    """The indices of the pixels that are not background."""
    from osgeo import gdal  # noqa: PLC0415 (run.sh checks the arguments before it installs GDAL)

    gdal.UseExceptions()
    image = gdal.Open(str(picture))
    return {
        index
        for channel, paper in enumerate(bytes.fromhex(BACKGROUND.removeprefix("#")))
        for index, value in enumerate(image.GetRasterBand(channel + 1).ReadRaster())
        if abs(value - paper) > INK_THRESHOLD
    }


def overlap(first: Path, second: Path) -> float:
    """The pixels that are drawn in both, over those that are drawn in either."""
    first_ink, second_ink = ink(first), ink(second)
    return len(first_ink & second_ink) / max(len(first_ink | second_ink), 1)
