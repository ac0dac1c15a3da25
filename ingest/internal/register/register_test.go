package register_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

func readTestRegister(t *testing.T, name, content, keys string) (*ingest.Register, []ingest.Issue, error) {
	t.Helper()
	folder := t.TempDir()
	for file, text := range map[string]string{name: content, "hato.toml": fmt.Sprintf("[register]\npath = %q\n%s", name, keys)} {
		if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	project, err := ingest.ReadProject(folder)
	if err != nil {
		return nil, nil, err
	}
	square := func(west float64) orb.MultiPolygon {
		return orb.MultiPolygon{orb.Bound{Min: orb.Point{west, -1}, Max: orb.Point{west + 2, 1}}.ToPolygon()}
	}
	project.Boundaries = new(ingest.BoundariesSpec)
	return ingest.ReadRegister(project, &ingest.Areas{List: []ingest.Area{{Code: "01", Name: "Ñuble", Shape: square(-76)}, {Code: "02", Shape: square(-74)}}})
}

func TestRegisterLayouts(t *testing.T) {
	for _, c := range []struct{ name, file, keys, want, recorded string }{
		{"a.csv", "Censo\n\nCódigo del predio;Tipo de producción;Cabezas;Longitud;Latitud\n007;leche;5;-75,125;0,5\n;Leche;0;-75;0\nTotal;;5;;\n", "",
			"[007 unnamed-2] [leche] [5 0] [[-75.125 0.5] [-75 0]] [] []", "without animals: 1"},
		{"a.csv", "UnitID,ProductionType,UnitSize,Lat,Lon,Status,DaysInStatus,DaysLeftInStatus\n4,Swine,9,0,-75,L,2,-1\n", "",
			"[4] [Swine] [9] [[-75 0]] [] [{0 latent 2 0}]", ""},
		{"a.csv", "long,lat,longitude,latitude,Bovinos,n_suínos,I_bov\n5e6,6e6,-75,0,3,4,0\n5e6,6e6,-75,0,,2,0\n5e6,6e6,-75,0,0,0,0\n", "",
			"[1 2 3] [mixed pigs empty] [7 2 0] [[-75 0] [-75 0] [-75 0]] [{0 3 0} {0 4 1} {1 2 1}] []", `read "longitude"`},
		{"a.csv", "id,x,y,a,b,zone\nf,-75,0,3,4,2\ng,-75,0,1,0,nuble\n", "area = 'zone'\nspecies.yak = ['a', 'b']",
			"[f g] [yak] [7 1] [[-75 0] [-75 0]] [{0 7 0} {1 1 0}] []", `"f" lies outside its area, 02`},
		{"a.geojson", `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"id":"f","animais":8},` +
			`"geometry":{"type":"Point","coordinates":[-75,0.5]}}]}`, "", "[f] [livestock] [8] [[-75 0.5]] [] []", "livestock"},
	} {
		r, issues, err := readTestRegister(t, c.name, c.file, c.keys)
		if err != nil {
			t.Errorf("%s: %v", c.file, err)
		} else if got := fmt.Sprint(r.IDs, r.Types, r.Animals, r.LonLat, r.Herds, r.Initial); got != c.want || !strings.Contains(fmt.Sprint(issues), c.recorded) {
			t.Errorf("%s\ngot  %s\nwant %s\n%v", c.file, got, c.want, issues)
		}
	}
}

// UTM zone 18 south has its false origin on the equator at 75° W.
func TestRegisterInAnotherCRS(t *testing.T) {
	r, _, err := readTestRegister(t, "a.csv", "este,norte,head\n500000,10000000,1\n", "crs = 'EPSG:32718'")
	if err != nil || math.Hypot(r.LonLat[0].Lon()+75, r.LonLat[0].Lat()) > 1e-9 {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestRegisterFromParquet(t *testing.T) {
	type farm struct {
		lon, lat float64
		head     int32
	}
	path := filepath.Join(t.TempDir(), "a.parquet")
	err := columnar.Table[farm]{Name: "farms", Columns: []columnar.Column[farm]{
		columnar.Float("lon", "", func(f *farm) *float64 { return &f.lon }),
		columnar.Float("lat", "", func(f *farm) *float64 { return &f.lat }),
		columnar.Int32("head", "", func(f *farm) *int32 { return &f.head }),
	}}.Write(path, []farm{{-75.125, 0.5, 1250}})
	if err != nil {
		t.Fatal(err)
	}
	r, _, err := ingest.ReadRegister(&ingest.Project{Register: &ingest.RegisterSpec{Path: path}}, nil)
	if err != nil || fmt.Sprint(r.Animals, r.LonLat) != "[1250] [[-75.125 0.5]]" {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestRegisterRefusals(t *testing.T) {
	for _, c := range []struct {
		file, keys string
		want       []string
	}{
		{"id,type,head,lon,lat,status\na,t,1,-75,90.4,S\nb,t,1,-75,0,Sick\na,t,1,-75,0,S\nc,t,-3,-75,0,S\nd,t,1,0,-75,S\ne,,1,-75,,S\nf,t,0,-75,0,L\ng,t,1,5e5,0,S\n", "", []string{
			`row 2, column "lat", value "90.4": a latitude`, `row 3, column "status", value "Sick": this is no disease state`,
			`row 4, value "a": row 2 has this id`, `row 5, column "head", value "-3"`, `row 6: farm "d"`, "swapped; swap them",
			"no production type", "needs coordinates", "no animals cannot be infected", "name their system",
		}},
		{"a,b,c\n1,2,3\n", "", []string{"coordinates were not found", "head counts were not found"}},
		{"lon,lat,head\n", "", []string{"lists no farm"}},
		{"lon,lat,head,size\n-75,0,1,2\n", "", []string{`could both be animals`}},
		{"lon,lat,x,y,head\n-75,0,1,2,3\n", "crs = 'EPSG:32718'", []string{`could both be lon`}},
		{"x,y,head\n5e5,1e7,3\n", "crs = 'EPSG:0'", []string{"crs: "}},
		{"x,y,head\n5e5,1e7,3\n5e12,1e7,3\n", "crs = 'EPSG:32718'", []string{"row 3: 5e+12, 10000000 is no place"}},
		{"lon,lat,S_bov,I_bov\n-75,0,5,2\n", "", []string{`column "I_bov"`, `species = { cattle = ["S_bov", "I_bov"] }`}},
		{"lon,lat,total,pigs\n-75,0,5,2\n", "", []string{"add up to 2"}},
		{"lon,lat,a\n-75,0,5\n", "species = { x = 'a', y = 'A' }", []string{"counted twice"}},
		{"lon,lat,head,a\n-75,0,5,9\n", "area = 'a'", []string{"no area of the boundaries"}},
	} {
		_, _, err := readTestRegister(t, "a.csv", c.file, c.keys)
		for _, want := range c.want {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: no %q in %v", c.file, want, err)
			}
		}
	}
}

func TestRegisterKeepsEveryAnimalInAnyColumnOrder(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		header := rapid.Permutation([]string{"lon", "lat", "cattle", "pigs", "sheep"}).Draw(rt, "header")
		lines, want := []string{strings.Join(header, ",")}, map[string]int32{}
		for range rapid.IntRange(1, 5).Draw(rt, "farms") {
			var cells []string
			for _, name := range header {
				n := int32(-30)
				if name != "lon" && name != "lat" {
					n = rapid.Int32Range(0, 5000).Draw(rt, name)
					want[name] += n
				}
				cells = append(cells, fmt.Sprint(n))
			}
			lines = append(lines, strings.Join(cells, ","))
		}
		r, _, err := readTestRegister(t, "a.csv", strings.Join(lines, "\n"), "")
		if err != nil {
			rt.Fatal(err)
		}
		for _, herd := range r.Herds {
			want[r.Species[herd.Species]] -= herd.Animals
		}
		for species, lost := range want {
			if lost != 0 {
				rt.Errorf("%d %s lost", lost, species)
			}
		}
	})
}
