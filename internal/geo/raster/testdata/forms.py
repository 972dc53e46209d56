"""Has GDAL write synthetic rasters of many forms into a folder, each with what GDAL reads from it, and lists them as JSON."""
import json
import os
import sys

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
os.chdir(sys.argv[1])
WIDTH, HEIGHT = 100, 76
y, x = np.mgrid[:HEIGHT, :WIDTH]
noise = np.random.default_rng(1).random((HEIGHT, WIDTH))
forms = []


def system(text):
    s = osr.SpatialReference()
    s.SetFromUserInput(text)
    s.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return s


def expected(d, colours, step):
    def read(band):
        return band.ReadAsArray(buf_xsize=WIDTH // step, buf_ysize=HEIGHT // step).astype("f8")

    first = d.GetRasterBand(1)
    cover = read(first.GetMaskBand())
    if not colours:
        return np.where(cover > 0, read(first) * (first.GetScale() or 1) + (first.GetOffset() or 0), np.nan)
    if first.GetColorTable():
        d = gdal.Translate("", d, format="MEM", rgbExpand="rgb")
    bands = [read(d.GetRasterBand(b)) for b in ((1, 2, 3) if d.RasterCount >= 3 else (1, 1, 1))]
    return np.dstack([np.round(band * cover / 255) for band in bands] + [cover])


def form(name, options="", kind="Float32", bands=1, crs="EPSG:32610", at=(-123, 45), turn=0, change=None,
         overviews=None, step=1, slack=0, refusal="", unit=0, after=None, driver="GTiff"):
    path, colours, s = name + ".tif", kind == "Byte", system(crs)
    d = gdal.GetDriverByName("MEM").Create("", WIDTH, HEIGHT, bands, gdal.GetDataTypeByName(kind))
    east, north, _ = osr.CoordinateTransformation(system("EPSG:4326"), s).TransformPoint(*at)
    cell = 0.001 if s.IsGeographic() else 20
    d.SetGeoTransform((east, cell, turn, north, turn / 2, -cell))
    d.SetSpatialRef(s)
    for b in range(bands):
        wave = 120 + 100 * np.sin(x / (19 + 4 * b)) * np.cos(y / (23 - 3 * b)) + 3 * noise
        d.GetRasterBand(b + 1).WriteArray(wave if colours else wave * 90 - (0 if kind[0] == "U" else 5000))
    if change:
        change(d, d.GetRasterBand(1))
    gdal.GetDriverByName(driver).CreateCopy(path, d, options=options.split()).FlushCache()
    if overviews is not None:
        gdal.Open(path, overviews).BuildOverviews("AVERAGE", [2, 4])
    if after:
        after(path)
    forms.append({"Name": name, "Colours": colours, "Step": step, "Slack": slack, "Refusal": refusal, "Unit": unit})
    if not refusal:
        d = gdal.Open(path)
        expected(d, colours, step).astype("<f4").tofile(path + ".want")
        own = d.GetSpatialRef() or s
        own.StripVertical()
        to_degrees = osr.CoordinateTransformation(own, system("EPSG:4326"))
        forms[-1]["Place"] = to_degrees.TransformPoint(*gdal.ApplyGeoTransform(d.GetGeoTransform(), 10, 20))[:2]


def hole(value):
    def change(d, band):
        band.SetNoDataValue(value)
        band.WriteArray(np.full((40, 40), value), 0, 0)
    return change


def mask(d, band):
    d.CreateMaskBand(gdal.GMF_PER_DATASET)
    band.GetMaskBand().WriteArray(255 * (x > 43))


def palette(size):
    def change(d, band):
        table = gdal.ColorTable()
        table.CreateColorRamp(0, (250, 10, 30), size - 1, (5, 200, 90))
        band.SetColorTable(table)
        band.WriteArray((x + 3 * y) % size)
    return change


def scaled(d, band):
    band.SetScale(0.25)
    band.SetOffset(100)
    band.SetUnitType("ft")


def beside(path):
    os.remove(path + ".aux.xml")
    with open(path[:-3] + "prj", "w") as prj:
        prj.write(system("EPSG:32610").ExportToWkt(["FORMAT=WKT1_ESRI"]))


def spoil(path):
    d = gdal.Open(path)
    at = int(d.GetRasterBand(1).GetMetadataItem("BLOCK_OFFSET_0_0", "TIFF"))
    with open(path, "r+b") as file:
        file.seek(at + 200)
        file.write(b"spoilt" * 9)


gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
TILES = "TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16 "
for layout, stored in {"strips": "BLOCKYSIZE=16 ", "tiles": TILES, "big": TILES + "BIGTIFF=YES ENDIANNESS=BIG "}.items():
    for method in "NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS":
        for order in "PIXEL", "BAND":
            form(f"{layout}-{method}-{order}", f"{stored}COMPRESS={method} INTERLEAVE={order}", "Byte", 3)
    for kind in "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64":
        form(f"{layout}-{kind}", stored, kind)
        form(f"{layout}-{kind}-differences", stored + "COMPRESS=LZW PREDICTOR=2", kind, 2)
    form(layout + "-rgb-differences", stored + "COMPRESS=DEFLATE PREDICTOR=2", "Byte", 3)
    for name, options, bands in [("grey", "", 1), ("rgb", "", 3), ("rgba", "PHOTOMETRIC=RGB ALPHA=YES", 4), ("planes", "INTERLEAVE=BAND", 3),
                                 ("ycbcr", "PHOTOMETRIC=YCBCR", 3), ("no-tables", "JPEGTABLESMODE=0", 3)]:
        form(f"{layout}-jpeg-{name}", f"{stored}COMPRESS=JPEG {options}", "Byte", bands, slack=1.5)
for kind in "Float32", "Float64":
    form(kind + "-float-differences", TILES + "COMPRESS=DEFLATE PREDICTOR=3", kind, 2)
form("alpha", "PHOTOMETRIC=RGB ALPHA=YES", "Byte", 4)
form("grey-alpha", "ALPHA=YES", "Byte", 2)
form("infrared", "PHOTOMETRIC=RGB ALPHA=UNSPECIFIED", "Byte", 4)
form("palette", "", "Byte", change=palette(256))
form("palette-4-bits", "NBITS=4", "Byte", change=palette(16))
form("mask", TILES, "Byte", 3, change=mask)
form("masked-heights", change=mask)
form("nodata", change=hole(-9999))
form("nodata-lowest", change=hole(-3.4028234663852886e38))
form("nodata-nan", change=hole(np.nan))
form("nodata-grey", "", "Byte", change=hole(0))
form("sparse", TILES + "SPARSE_OK=YES COMPRESS=LZW", "Int16", change=hole(-32768))
form("scaled", "", "Int16", change=scaled, unit=0.3048)
form("overviews", TILES + "COMPRESS=LZW", overviews=gdal.GA_Update, step=4)
form("overviews-beside", "", "Byte", 3, overviews=gdal.GA_ReadOnly, step=2)
form("overviews-masked", TILES, "Byte", 3, change=mask, overviews=gdal.GA_Update, step=4)
form("no-overviews", TILES + "COMPRESS=LZW", step=4)
form("cog", "", driver="COG")
form("points", change=lambda d, band: d.SetMetadataItem("AREA_OR_POINT", "Point"))
form("turned", turn=7)
form("world-file", "PROFILE=BASELINE TFW=YES", turn=3, after=beside)
form("aux", "PROFILE=BASELINE")
form("degrees", crs="EPSG:4326")
form("mercator", crs="EPSG:3857")
form("feet", crs="EPSG:2992+8228", unit=0.3048)
form("esri", "GEOTIFF_KEYS_FLAVOR=ESRI_PE", crs="ESRI:102003")
for name, text in {
    "albers": "aea +lat_0=34 +lon_0=-120 +lat_1=43 +lat_2=48 +x_0=600000 +ellps=GRS80",
    "lambert": "lcc +lat_0=41 +lon_0=-121 +lat_1=43 +lat_2=46 +x_0=400000 +y_0=900 +datum=NAD83 +units=us-ft",
    "lambert-1": "lcc +lat_0=44 +lat_1=44 +lon_0=-121 +k_0=0.9998 +x_0=1000 +datum=WGS84",
    "transverse": "tmerc +lat_0=40 +lon_0=-122.2 +k=0.9999 +x_0=70000 +ellps=intl +towgs84=-87,-98,-121",
    "utm": "utm +zone=10 +ellps=GRS80 +units=ft",
    "azimuthal": "laea +lat_0=45 +lon_0=-100 +x_0=5 +y_0=7 +ellps=GRS80",
    "oblique": "omerc +lat_0=46 +lonc=-122 +alpha=30 +gamma=30 +k=0.9999 +x_0=500 +ellps=GRS80",
    "stereographic": "sterea +lat_0=46 +lon_0=-122 +k=0.9999 +x_0=500 +ellps=GRS80",
    "own-mercator": "merc +lat_ts=41 +lon_0=-100 +ellps=WGS84",
    "own-degrees": "longlat +ellps=bessel +towgs84=598,73,418,0.2,0.04,-2.4,6.7",
}.items():
    form(name, crs="+proj=" + text)
form("lerc", "COMPRESS=LERC", refusal="compressed by LERC")
form("complex", "", "CFloat32", refusal="complex numbers")
form("12-bits", "NBITS=12", "UInt16", change=lambda d, band: band.Fill(7), refusal="12 bits")
form("cmyk", "PHOTOMETRIC=CMYK", "Byte", 4, refusal="its colours")
form("nowhere", "PROFILE=BASELINE", after=lambda path: os.remove(path + ".aux.xml"), refusal="where it lies")
form("cut-short", after=lambda path: os.truncate(path, 9000), refusal="cut short")
form("empty", after=lambda path: os.truncate(path, 0), refusal="not a GeoTIFF")
form("spoilt", "COMPRESS=DEFLATE", after=spoil, refusal="strip 1 cannot be decoded")
for name, side, options, refusal in [
    ("vast", 5000000, "COMPRESS=LZW TILED=YES BLOCKXSIZE=32768 BLOCKYSIZE=32768", "4,000,000 a side"),
    ("one-piece", 30000, "COMPRESS=LZW BLOCKYSIZE=30000", "pieces of 858 MB"),
]:
    gdal.GetDriverByName("GTiff").Create(name + ".tif", side, side, options=options.split() + ["SPARSE_OK=YES"]).FlushCache()
    forms.append({"Name": name, "Refusal": refusal})
json.dump(forms, sys.stdout)
