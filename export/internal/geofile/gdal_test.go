package geofile

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// gdal runs one of GDAL's programs, which must not warn.
func gdal(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is missing; `make test` installs it", program)
	}
	var warnings strings.Builder
	command := exec.Command(program, args...)
	command.Stdin, command.Stderr = strings.NewReader(input), &warnings
	out, err := command.Output()
	if err != nil || warnings.Len() > 0 {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &warnings)
	}
	return string(out)
}

// query returns the rows of an SQL query on a vector file, each joined by "|".
func query(t *testing.T, path, sql string) (rows []string) {
	t.Helper()
	out := gdal(t, "", "ogr2ogr", "-f", "CSV", "/vsistdout/", path, "-dialect", "SQLite", "-sql", sql)
	for _, record := range must(csv.NewReader(strings.NewReader(out)).ReadAll())[1:] {
		rows = append(rows, strings.Join(record, "|"))
	}
	return rows
}

func save(t *testing.T, name string, write func(io.Writer) error) string {
	t.Helper()
	file := must(os.Create(filepath.Join(t.TempDir(), name)))
	if err := write(file); err != nil {
		t.Fatal(err)
	}
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

func box(west, south, east, north float64) orb.Bound {
	return orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}
}

var countries = map[string]struct {
	bound  orb.Bound
	places []orb.Point
}{
	"south":          {box(-81, -18, -69, 0), []orb.Point{{-77.03, -12.05}, {-70.02, -15.84}, {-80.6, -5.2}}},
	"north":          {box(-9, 36, 3, 44), []orb.Point{{-4.12, 40.95}, {2.17, 41.39}, {-6, 37.4}}},
	"on the equator": {box(34, -5, 42, 5), []orb.Point{{36.82, -1.29}, {37, 0}, {41, 3.9}}},
	"nearly on it":   {box(34, -4.97, 42, 5.03), []orb.Point{{36.82, -1.29}, {37, 0}, {41, 3.9}}},
	"across 180°":    {box(177, -20, 182, -16), []orb.Point{{178.44, -18.14}, {-178.8, -18.2}, {179.9995, -16.8}}},
	"centre beyond":  {box(178, 50, 190, 55), []orb.Point{{178.5, 51.6}, {-174.2, 52.2}, {-179.9995, 53}}},
}

// markedGrid has the value i+1.5 and the class i+1 at place i, no data in its southern row, and zero elsewhere.
func markedGrid(bound orb.Bound, places []orb.Point) Grid {
	plane := must(geo.NewEqualArea(bound))
	g := Grid{Projection: plane.Definition(), WestKm: -801, SouthKm: -1103, CellKm: 5, Cols: 310, Rows: 431, Name: "risk"}
	g.Values, g.Classes = make([]float64, g.Cols*g.Rows), make([]uint8, g.Cols*g.Rows)
	for col := range g.Cols {
		g.Values[col] = math.NaN()
	}
	km := slices.Clone(places)
	must(0, plane.ToKm(km))
	for i, p := range km {
		cell := int((p[1]-g.SouthKm)/g.CellKm)*g.Cols + int((p[0]-g.WestKm)/g.CellKm)
		g.Values[cell], g.Classes[cell] = float64(i)+1.5, uint8(i+1)
	}
	return g
}

func TestGDALFindsEachValueOfAGeoTIFFInItsPlace(t *testing.T) {
	for name, c := range countries {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g := markedGrid(c.bound, c.places)
			// Places 2 m inside and outside the corners of the last marked cell show even a small shift.
			cell := slices.Index(g.Values, 3.5)
			west, south := g.WestKm+float64(cell%g.Cols)*g.CellKm, g.SouthKm+float64(cell/g.Cols)*g.CellKm
			probes := []orb.Point{{g.WestKm + 1, g.SouthKm + 1}}
			for _, km := range []float64{-0.002, 0.002, g.CellKm - 0.002, g.CellKm + 0.002} {
				probes = append(probes, orb.Point{west + km, south + 1}, orb.Point{west + 1, south + km})
			}
			must(0, must(geo.ParseProjection(g.Projection)).ToLonLat(probes))
			var input string
			for _, p := range slices.Concat(c.places, probes) {
				input += fmt.Sprintln(p.Lon(), p.Lat())
			}
			got := gdal(t, input, "gdallocationinfo", "-wgs84", "-valonly", save(t, "risk.tif", g.WriteGeoTIFF))
			if want := "1.5 2.5 3.5 nan 0 0 3.5 3.5 3.5 3.5 0 0"; strings.Join(strings.Fields(got), " ") != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

func TestGeoTIFFDescribesItself(t *testing.T) {
	g := Grid{
		Projection: "+proj=cea +lat_ts=4 +lon_0=38 +ellps=WGS84 +units=km", WestKm: -1, SouthKm: 2, CellKm: 0.5,
		Cols: 3, Rows: 1, Values: []float64{-2, math.NaN(), 5}, Name: `<Ñ> &amp; "km²"`,
	}
	info := gdal(t, "", "gdalinfo", "-mm", "-proj4", save(t, "risk.tif", g.WriteGeoTIFF))
	for _, want := range []string{
		"COMPRESSION=DEFLATE", "NoData Value=nan", "Min/Max=-2.000,5.000", "Description = " + g.Name,
		"+proj=cea +lat_ts=4 +lon_0=38 +x_0=0 +y_0=0 +datum=WGS84 +units=m", "Origin = (-1000.000000000000000,2500.0",
	} {
		if !strings.Contains(info, want) {
			t.Errorf("no %q in\n%s", want, info)
		}
	}
}

// checkCells asks GDAL, for each cell, which place it holds, how large it is in another equal-area plane, and whether it is well formed.
func checkCells(t *testing.T, path string, places []orb.Point) {
	t.Helper()
	holds := "CASE"
	for i, p := range places {
		holds += fmt.Sprintf(" WHEN ST_Intersects(geometry, MakePoint(%g, %g)) THEN %d", p.Lon(), p.Lat(), i)
	}
	got := query(t, path, `SELECT value, class, `+holds+` END AS place, ST_IsValid(geometry) AS valid, ST_IsPolygonCCW(geometry) AS ccw,
		MbrMinX(geometry) >= -180 AND MbrMaxX(geometry) <= 180 AS wrapped, ST_Area(ST_Transform(SetSRID(geometry, 4326), 6933)) / 1e6 AS km2
		FROM risk ORDER BY value`)
	if len(got) != len(places) {
		t.Fatalf("want %d cells, got %q", len(places), got)
	}
	for i, row := range got {
		km2, matches := strings.CutPrefix(row, fmt.Sprintf("%d.5|%d|%d|1|1|1|", i+1, i+1, i))
		if !matches || math.Abs(must(strconv.ParseFloat(km2, 64))/25-1) > 1e-4 {
			t.Errorf("cell %d of 25 km² is %s", i, row)
		}
	}
}

func TestGDALFindsEachCellInItsPlace(t *testing.T) {
	for name, c := range countries {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g := markedGrid(c.bound, c.places)
			checkCells(t, save(t, "risk.geojson", g.WriteGeoJSON), c.places)
			checkCells(t, throughDuckDB(t, save(t, "risk.parquet", g.WriteGeoParquet)), c.places)
		})
	}
}

func TestAreasKeepCodesNamesHolesAndGaps(t *testing.T) {
	clockwise := box(-76, -12, -74, -10).ToRing()
	clockwise.Reverse()
	a := Areas{Name: "risk", Values: []float64{0, math.NaN(), -3}, Classes: []uint8{0, 9, 2}, List: []ingest.Area{
		{Code: "0101", Name: `<script>"Ñ"`, Shape: orb.MultiPolygon{{clockwise, box(-75.5, -11.5, -74.5, -10.5).ToRing()}}},
		{Code: "0102", Name: "Across", Shape: orb.MultiPolygon{box(179, -17, 181, -16).ToPolygon()}},
		{Code: "0103", Name: "No shape"},
	}}
	want := []string{`0101|<script>"Ñ"|0|0|3|1|1|-74`, "0102|Across|||2|2|1|180", "0103|No shape|-3|2|||-1|"}
	for _, path := range []string{save(t, "risk.geojson", a.WriteGeoJSON), throughDuckDB(t, save(t, "risk.parquet", a.WriteGeoParquet))} {
		got := query(t, path, `SELECT area, name, value, class, ST_Area(geometry) AS size, ST_NumGeometries(geometry) AS parts,
			ST_IsPolygonCCW(geometry) AS ccw, MbrMaxX(geometry) AS east FROM risk`)
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if clockwise.Orientation() != orb.CW || a.List[1].Shape.Bound().Right() != 181 {
		t.Error("the caller's shapes were changed")
	}
	if info := gdal(t, "", "ogrinfo", "-so", "-al", save(t, "risk.geojson", a.WriteGeoJSON)); !strings.Contains(info, "value: Real") {
		t.Errorf("whole values made a column of integers:\n%s", info)
	}
}
