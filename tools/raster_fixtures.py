"""Writes tests/data/rasters with GDAL, so that the readers are tested against another writer.

Run it from the repository's root. The formulas are repeated in src/formats/raster/tests.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
FOLDER = Path("tests/data/rasters")
Y, X = np.mgrid[0:20, 0:24]
HEIGHTS = (37 * X - 11 * Y + X * Y % 7 - 100).astype(np.int16)
COLORS = np.array([10 * X, 12 * Y, 200 - 3 * X - 2 * Y], np.uint8)
UTM = (500_000, 30, 0, 5_000_000, 0, -30)
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"


def write(
    name: str,
    values: np.ndarray,
    options: str = "",
    crs: str = "EPSG:32632",
    transform: tuple[float, ...] = UTM,
    prepare: Callable[[gdal.Dataset], None] | None = None,
) -> gdal.Dataset:
    values = values.reshape(-1, *X.shape)
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype)
    path = str(FOLDER / f"{name}.tif")
    file = gdal.GetDriverByName("GTiff").Create(path, 24, 20, len(values), kind, options.split())
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    file.SetSpatialRef(system)
    file.SetGeoTransform(transform)
    if prepare:
        prepare(file)
    for index, band in enumerate(values):
        file.GetRasterBand(index + 1).WriteArray(band)
    return file


def palette(file: gdal.Dataset) -> None:
    table = gdal.ColorTable()
    for index in range(16):
        table.SetColorEntry(index, (16 * index, 255 - index, 7))
    file.GetRasterBand(1).SetColorTable(table)
    file.GetRasterBand(1).SetNoDataValue(15)


def decimetres(file: gdal.Dataset) -> None:
    file.GetRasterBand(1).SetScale(0.1)
    file.GetRasterBand(1).SetOffset(-400)


FOLDER.mkdir(parents=True, exist_ok=True)
floats = HEIGHTS.astype(np.float32)
write("strips", HEIGHTS, "BLOCKYSIZE=7")
write("lzw-big-endian", HEIGHTS, "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG")
write("packbits-bigtiff", HEIGHTS.astype(np.int32), "COMPRESS=PACKBITS BIGTIFF=YES")
write("zstd-float", floats, f"COMPRESS=ZSTD PREDICTOR=3 {TILES}")
write("deflate-double", HEIGHTS.astype(float), "COMPRESS=DEFLATE PREDICTOR=2")
write("overviews", HEIGHTS, f"COMPRESS=DEFLATE {TILES}").BuildOverviews("AVERAGE", [2])
write("point", HEIGHTS, prepare=lambda file: file.SetMetadataItem("AREA_OR_POINT", "Point"))
write("decimetres", ((HEIGHTS + 400) * 10).astype(np.uint16), prepare=decimetres)
write("feet", floats * 3937 / 1200, "COMPRESS=DEFLATE", crs="EPSG:32632+6360")
write("turned", HEIGHTS, transform=(500_000, 24, 18, 5_000_000, 18, -24))
write("sparse", np.where(X < 16, HEIGHTS, 0), f"SPARSE_OK=YES {TILES}")
voids = np.where(X == 3, np.nan, np.where(X == 5, 12345, floats))
write("voids", voids, "COMPRESS=LZW", prepare=lambda it: it.GetRasterBand(1).SetNoDataValue(12345))

cone = "+proj=lcc +lat_0=40 +lat_1=41 +lat_2=43 +lon_0=-72 +x_0=200000 +y_0=10000"
cone += " +datum=WGS84 +units=us-ft"
write("own-cone", HEIGHTS, crs=cone, transform=(7e5, 90, 0, 8e5, 0, -90))
shifted = "+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7"
write("own-datum", HEIGHTS, crs=f"+proj=tmerc +lon_0=10.5 +k=0.9999 +x_0=400000 {shifted}")

write("planar", COLORS, f"INTERLEAVE=BAND COMPRESS=LZW PREDICTOR=2 {TILES}")
write("infrared", np.concatenate([COLORS, COLORS[:1]]), "PHOTOMETRIC=RGB COMPRESS=LZW PREDICTOR=2")
write("alpha", np.concatenate([COLORS, [(X > 0) * np.uint8(255)]]), "ALPHA=YES COMPRESS=LZW")
write("palette", ((X + Y) % 16).astype(np.uint8), "NBITS=4", prepare=palette)
write("satellite", np.array([X, Y, -X, -Y], np.int16) * 100 + 5000, "COMPRESS=DEFLATE PREDICTOR=2")
gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
jpeg = write("jpeg", COLORS, f"COMPRESS=JPEG PHOTOMETRIC=YCBCR JPEG_QUALITY=95 {TILES}")
jpeg.CreateMaskBand(gdal.GMF_PER_DATASET)
jpeg.GetRasterBand(1).GetMaskBand().WriteArray((X > 0) * np.uint8(255))
del jpeg
write("world-file", COLORS, "PROFILE=BASELINE TFW=YES COMPRESS=LZW PREDICTOR=2")
