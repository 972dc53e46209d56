"""Asks GDAL about coordinate systems. Reads lines of "code longitude latitude", and writes one JSON object for each."""
import json
import re
import sys

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")  # or it answers for a withdrawn code's successor


def system(code):
    s = osr.SpatialReference()
    s.SetFromUserInput(code)
    s.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return s


def answer(question, code, lon, lat):
    if question == "written":  # well-known text, in hexadecimal
        code = re.sub(r',AUTHORITY\[[^]]*\]', "", bytes.fromhex(code).decode())
    own = system(code)
    if question == "datum":  # the place, in the system's own degrees, as WGS 84
        return {"Point": osr.CoordinateTransformation(own, system("EPSG:4326")).TransformPoint(lon, lat)[:2]}
    base = own.CloneGeogCS()
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    unit = base.GetAngularUnits() / 0.017453292519943295
    point = osr.CoordinateTransformation(base, own).TransformPoint(lon / unit, lat / unit)[:2]
    texts = []
    for wording in ("WKT1", "WKT1_ESRI", "WKT2") if question == "texts" else ():
        try:
            texts.append(own.ExportToWkt(["FORMAT=" + wording]))
        except RuntimeError:
            pass  # not every system has every wording
    return {"Point": point, "Texts": texts}


osr.SetPROJEnableNetwork(False)
for line in sys.stdin:
    question, code, lon, lat = line.split()
    try:
        print(json.dumps(answer(question, code, float(lon), float(lat)), allow_nan=False))
    except (RuntimeError, ValueError):
        print("{}")
