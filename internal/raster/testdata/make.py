"""Writes the made-up rasters of gdal_test.go with GDAL's tools. Run it in this folder."""
import os
import subprocess


def run(*words, text=None):
    return subprocess.run(words, input=text, text=True, check=True, stdout=subprocess.PIPE).stdout


def make(name, rows, options="", band="", kind="Byte", srs="EPSG:4326", place="-75, 0.5, 0, 5, 0, -0.5"):
    header = f"ncols {len(rows[0])}\nnrows {len(rows)}\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
    with open("source.asc", "w") as f:
        f.write(header + "\n".join(" ".join(map(str, row)) for row in rows))
    vrt = f"""<VRTDataset rasterXSize="{len(rows[0])}" rasterYSize="{len(rows)}"><SRS>{srs}</SRS>
        <GeoTransform>{place}</GeoTransform><VRTRasterBand dataType="{kind}" band="1">{band}
        <SimpleSource><SourceFilename>source.asc</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"""
    run("gdal_translate", "-q", *options.split(), vrt, name + ".tif")
    os.remove("source.asc")


for name, method in ("zstd", "ZSTD"), ("refused_lzma", "LZMA"):
    run("gdal_translate", "-q", "-co", "COMPRESS=" + method, "plain.tif", name + ".tif")

# Each of these has no data in the west, and 3 above 4 in the east.
cells, no_data = [[9, 3], [9, 4]], "<NoDataValue>9</NoDataValue>"
masked = "-a_nodata none -mask mask,1"
make("east_mask", cells, masked + " --config GDAL_TIFF_INTERNAL_MASK YES -co BIGTIFF=YES", no_data)
make("east_msk", cells, masked + " --config GDAL_TIFF_INTERNAL_MASK NO", no_data)
make("east_alpha", cells, "-a_nodata none -b 1 -b mask -co ALPHA=YES -co COMPRESS=LZW -co PREDICTOR=2", no_data)
make("east_planes", cells, "-a_nodata none -b 1 -b mask -co ALPHA=YES -co INTERLEAVE=BAND", no_data)
make("east_aux", cells, "-co PROFILE=BASELINE", no_data)
make("east_big", cells, "-co BIGTIFF=YES -co ENDIANNESS=BIG -co NBITS=4", no_data)
make("east_south_up", cells[::-1], "", no_data, place="-75, 0.5, 0, 4, 0, 0.5")
make("east_rounded", [[9.969209968e36, 3], [9.969209968e36, 4]], "-a_nodata 9.969211e36", kind="Float32")
make("east_largest", [[3.4028234e38, 3], [3.4028234e38, 4]], "-a_nodata 3.4e38", kind="Float32")
make("east_scaled", [[9, -14], [-20, -12]], "-a_nodata 9 -a_scale 0.5 -a_offset 10", kind="Int16")
make("east_scaled_aux", [[9, 26], [9, 28]], "-a_scale 0.5 -a_offset -10 -co PROFILE=GeoTIFF", no_data)

make("classes_palette", [[0, 1], [2, 2]], "-co NBITS=2", "<ColorInterp>Palette</ColorInterp><ColorTable>"
     + '<Entry c1="9" c2="9" c3="9" c4="255"/>' * 3 + "</ColorTable>")
make("classes_names", [[0, 1], [2, 2]], "", "<CategoryNames><Category>pasture</Category><Category>crops</Category>"
     "<Category>water</Category></CategoryNames>")

globe = [[1 + (row * 72 + column) % 250 for column in range(72)] for row in range(36)]
tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co PREDICTOR=2"
make("globe_180", globe, tiles, place="-180, 5, 0, 90, 0, -5")
make("globe_360", globe, "-co COMPRESS=DEFLATE -co PREDICTOR=2", place="0, 5.0000001, 0, 90, 0, -5")
run("gdal_create", "-outsize", "43200", "21600", "-a_srs", "EPSG:4326", "-a_ullr", "-180", "90", "180", "-90", "-co",
    "SPARSE_OK=YES", "-co", "TILED=YES", "-co", "BLOCKXSIZE=4096", "-co", "BLOCKYSIZE=4096", "globe_empty.tif")

# Each of these has one cell, whose centre is at 74.5 W, 4.5 N.
for name, srs in {
    "mollweide": "ESRI:54009", "homolosine": "+proj=igh +datum=WGS84", "sinusoidal": "+proj=sinu +R=6371007.181",
    "albers": "+proj=aea +lat_0=-12 +lon_0=-54 +lat_1=-2 +lat_2=-22 +x_0=5000000 +y_0=10000000 +ellps=GRS80",
    "lambert": "+proj=lcc +lat_0=12 +lon_0=-102 +lat_1=17.5 +lat_2=29.5 +x_0=2500000 +datum=NAD83 +units=us-ft",
    "lambert_1": "+proj=lcc +lat_0=10 +lat_1=10 +lon_0=-84 +k=0.9999 +x_0=500000 +y_0=271820 +ellps=clrk66",
    "transverse": "+proj=tmerc +lat_0=4 +lon_0=-73.1 +k=0.9992 +x_0=5000000 +y_0=2000000 +ellps=GRS80",
    "azimuthal": "+proj=laea +lat_0=-10 +lon_0=-60 +datum=WGS84", "utm": "+proj=utm +zone=18 +south +ellps=intl",
    "mercator": "+proj=merc +lat_ts=20 +lon_0=-60 +datum=WGS84", "cylindrical": "+proj=cea +lat_ts=30 +datum=WGS84",
    "polyconic": "+proj=poly +lon_0=-55 +x_0=5000000 +ellps=GRS80", "degrees": "+proj=longlat +ellps=GRS80",
    "old_datum": 'PROJCS["x",GEOGCS["Bogota 1975",DATUM["Bogota_1975",SPHEROID["International 1924",6378388,297]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4218"]],PROJECTION["Transverse_Mercator"],'
    'PARAMETER["central_meridian",-72],PARAMETER["scale_factor",1],UNIT["metre",1]]',
    "polar": "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-80 +datum=WGS84",
}.items():
    x, y = map(float, run("gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", srs, text="-74.5 4.5").split()[:2])
    side = 0.01 if name == "degrees" else 100
    make("centred_" + name, [[1]], srs=srs, place=f"{x - side / 2}, {side}, 0, {y + side / 2}, 0, {-side}")
