"""Has GDAL write a synthetic raster of 20 km a side: PATH image|terrain [OPTION...] [overviews]."""
import sys

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
path, kind, *options = sys.argv[1:]
side, bands, cells = (27000, 3, gdal.GDT_Byte) if kind == "image" else (5000, 1, gdal.GDT_Float32)
d = gdal.GetDriverByName("GTiff").Create(path, side, side, bands, cells, ["BIGTIFF=YES"] + [o for o in options if "=" in o])
plane, own = osr.SpatialReference(), osr.SpatialReference()
plane.ImportFromEPSG(32610)
own.ImportFromEPSG(32609)
x, y, _ = osr.CoordinateTransformation(plane, own).TransformPoint(7500, 6000)
d.SetSpatialRef(own)
d.SetGeoTransform((x - 10000, 20000 / side, 0, y + 10000, 0, -20000 / side))
across = np.arange(side, dtype="f4")
band = 110 + 60 * np.sin(across / 300) * np.cos(np.arange(512, dtype="f4") * np.pi / 256)[:, None]
band += np.random.default_rng(1).random(band.shape, dtype="f4") * (40 if kind == "image" else 1)
rows = np.stack([band + 10 * b for b in range(bands)]).astype("u1" if kind == "image" else "f4")
for top in range(0, side, 512):
    d.WriteRaster(0, top, side, min(512, side - top), rows[:, :side - top].tobytes())
    d.FlushCache()
if "overviews" in options:
    d.BuildOverviews("NEAREST", [2, 4, 8, 16, 32, 64, 128])
d.FlushCache()
