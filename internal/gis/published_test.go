package gis

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func load(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

const farmsKML = `<?xml version="1.0" encoding="ISO-8859-1"?><kml><Folder><name>farms</name>
<Placemark><name>Pe` + "\xf1" + `a</name><ExtendedData><Data name="head"><displayName>x</displayName><value>12</value></Data>
</ExtendedData><Point><coordinates> -59.9, -29.9,0 </coordinates></Point></Placemark>
<Placemark><description><![CDATA[<table><tr><td>head</td> <td>7</td></tr></table>]]></description></Placemark></Folder>
<Folder><name>roads</name><Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark></Folder></kml>`

func TestKMLPointsAndFolders(t *testing.T) {
	path := filepath.Join(t.TempDir(), "farms.kml")
	if err := os.WriteFile(path, []byte(farmsKML), 0o600); err != nil {
		t.Fatal(err)
	}
	layer, err := Read(path, Options{Layer: "farms"})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(layer.Columns, layer.Features[0].Values, layer.Features[0].Geometry, layer.Features[1].Values)
	if got != "[head name] [12 Peña] [-59.9 -29.9] [7 ]" {
		t.Error(got)
	}
	for name, want := range map[string]string{"": "row 3: the geometry is a line", "x": `["farms" "roads"]`} {
		if _, err := Read(path, Options{Layer: name}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestJSONRecordsAreNoLayer(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.json")
	for content, want := range map[string]bool{`[{"lat":1}]`: false, string(load(t, "made_up.topojson")): true} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil || IsVectorFile(path) != want {
			t.Errorf("%.20s: %v", content, err)
		}
	}
}

func TestWholeNumbersLoseTheirSpelling(t *testing.T) {
	for stored, want := range map[string]string{
		"101.000000": "101", "5.1000123E7": "51000123", "1.00000000000e+002": "100", "1.50": "1.50", "1.25e1": "1.25e1",
		"12345678901234567890.0": "12345678901234567890", "1e999999": "1e999999", "": "",
	} {
		if got := plainInteger(stored); got != want {
			t.Errorf("%q became %q", stored, got)
		}
	}
}

// oneField is a .dbf of one text field, with a record for each value. A value starts with its mark of deletion.
func oneField(language byte, values ...string) []byte {
	dbf := make([]byte, 65)
	dbf[4], dbf[8], dbf[10], dbf[29] = byte(len(values)), 65, byte(len(values[0])), language
	dbf[32], dbf[43], dbf[48], dbf[64] = 'a', 'C', dbf[10]-1, '\r'
	return append(dbf, strings.Join(values, "")...)
}

func TestCodePages(t *testing.T) {
	for _, c := range []struct {
		cpg      string
		language byte
		text     string
	}{
		{"65001", 2, "ñ"}, {"", 2, "\xa4"}, {"", 2, "ñ"}, {"", 1, "\xa4"}, {"", 87, "\xf1"}, {"OEM 860", 0, "\xa4"},
		{"437", 0, "\xa4"}, {"28591", 2, "\xf1"}, {"88591", 0, "\xf1"}, {"ANSI 1252", 0, "\xf1"}, {"8859-15", 0, "\xf1"},
	} {
		records, err := (&reader{}).parseDBF(oneField(c.language, " "+c.text), c.cpg)
		if err != nil || records[0].Values[0] != "ñ" {
			t.Errorf("%+v: %v, %v", c, records, err)
		}
	}
}

func TestTheIndexSaysWhichShapesAreInUse(t *testing.T) {
	shp := binary.BigEndian.AppendUint32(nil, 9994)
	shp = append(shp, make([]byte, 96)...)
	shx := slices.Clone(shp)
	for x := range 4 { // each point takes 14 words
		shp = append(shp, 0, 0, 0, 0, 0, 0, 0, 10, 1, 0, 0, 0)
		shp, _ = binary.Append(shp, binary.LittleEndian, orb.Point{float64(x), 0})
	}
	shx, _ = binary.Append(shx, binary.BigEndian, []uint32{50 + 3*14, 10, 50 + 14, 10, 50 + 2*14, 10})
	r := &reader{}
	if err := r.parseShapefile(map[string][]byte{".shp": shp, ".shx": shx, ".dbf": oneField(0, " a", "*b", " c")}); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(r.Features); got != "[{[[3 0]] [a] [false] 1 <nil>} {[[2 0]] [c] [false] 3 <nil>}]" {
		t.Error(got)
	}
}

// halfDisc is a MultiSurface: an arc of radius 1, closed by a line.
func halfDisc(x float64) []byte {
	data, _ := hex.DecodeString("010c00000001000000" + "010a00000001000000" + "010900000002000000" + "010800000003000000")
	data, _ = binary.Append(data, binary.LittleEndian, []orb.Point{{0, -1}, {x, 0}, {0, 1}})
	data = append(data, 1, 2, 0, 0, 0, 2, 0, 0, 0)
	data, _ = binary.Append(data, binary.LittleEndian, []orb.Point{{0, 1}, {0, -1}})
	return data
}

func TestArcsKeepTheirArea(t *testing.T) {
	for _, x := range []float64{-1, 1} {
		shape, err := parseWKB(halfDisc(x))
		if err != nil || math.Abs(planar.Area(shape)-math.Pi/2) > 0.002 || shape.Bound().Center()[0]*x < 0.49 {
			t.Errorf("%v, %v", shape, err)
		}
	}
}

func TestAnUnknownSystemIsRecorded(t *testing.T) {
	column := schema.NewByteArrayNode("geometry", parquet.Repetitions.Required, -1)
	var data bytes.Buffer
	w := file.NewParquetWriter(&data, schema.MustGroup(
		schema.NewGroupNode("schema", parquet.Repetitions.Required, schema.FieldList{column}, -1)))
	path := filepath.Join(t.TempDir(), "a.parquet")
	const geo = `{"primary_column":"geometry","columns":{"geometry":{"encoding":"WKB","crs":null}}}`
	if err := errors.Join(w.AppendKeyValueMetadata("geo", geo), w.Close(), os.WriteFile(path, data.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	for crs, want := range map[string]int{"": 1, "EPSG:4326": 0} {
		if layer, err := Read(path, Options{CRS: crs}); err != nil || len(layer.Issues) != want {
			t.Errorf("%v, %v", layer, err)
		}
	}
}

func FuzzKMLCurvesAndIndex(f *testing.F) {
	f.Add([]byte(farmsKML), []byte{})
	f.Add(load(f, "made_up.kml"), []byte{})
	f.Add(halfDisc(1), []byte{})
	f.Add(load(f, "utm.shp"), make([]byte, 116))
	f.Fuzz(func(t *testing.T, data, shx []byte) {
		_, _ = parseWKB(data) // must not panic
		_, _ = shapeRecords(data, shx, 2)
		r := &reader{}
		if r.parseKML(data) != nil || r.selectFeatures() != nil || r.toWGS84() != nil {
			return
		}
		if len(r.Features[0].Values) != len(r.Columns) {
			t.Error("values and columns differ in number")
		}
	})
}
