package draft

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/testenv"
)

// square is a made-up area, one degree wide.
func square(lon int, properties string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Polygon","coordinates":[[[%[2]d,4],[%[3]d,4],[%[3]d,5],[%[2]d,5],[%[2]d,4]]]}}`,
		properties, lon, lon+1)
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

var fourAreas = []string{
	square(-75, `"OBJECTID":1,"COD":"0101","NOMBRE":"Alder","PROVINCIA":"North","iso":"AA"`),
	square(-74, `"OBJECTID":2,"COD":"0102","NOMBRE":"Birch","PROVINCIA":"North","iso":"AA"`),
	square(-73, `"OBJECTID":3,"COD":"0201","NOMBRE":"Cedar","PROVINCIA":"South","iso":"AA"`),
	square(-72, `"OBJECTID":4,"COD":"0202","NOMBRE":"Alder","PROVINCIA":"South","iso":"AA"`),
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// drafted writes some files and a project from them, and reads that.
func drafted(t *testing.T, files map[string]string, inputs ...string) (project *ingest.Project, text string, err error) {
	t.Helper()
	folder := t.TempDir()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		inputs = append(inputs, filepath.Join(folder, name))
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(files[name]), 0o600))
	}
	folder = filepath.Join(folder, "study")
	text, _, err = Project(inputs, folder)
	must(t, errors.Join(err, os.Mkdir(folder, 0o777), os.WriteFile(filepath.Join(folder, "hato.toml"), []byte(text), 0o600)))
	project, err = ingest.ReadProject(folder)
	return project, text, err
}

// totals reads a project's census, and sums it as in "cattle 10 head, cattle 2 farms".
func totals(t *testing.T, project *ingest.Project, text string) string {
	t.Helper()
	areas, _, err := ingest.ReadAreas(project)
	must(t, err)
	_, err = ingest.AddAreaTables(project, areas)
	must(t, err)
	counts, _, err := ingest.ReadCensus(project, areas)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	sums := map[string]int64{}
	for _, c := range counts {
		sums[strings.TrimSpace(fmt.Sprint(c.Species, " ", c.Measure, " ", c.Label))] += c.Value
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		parts = append(parts, fmt.Sprint(name, " ", sums[name]))
	}
	return strings.Join(parts, ", ")
}

func TestCensusesOfEachShapeGiveTheirTotals(t *testing.T) {
	for name, c := range map[string]struct{ table, want string }{
		"titles, lost zeros, classes and categories": {
			"Censo bovino\n\nN°;Código;Terneros;Vacas;Total bovinos;Fincas 1 a 50;Fincas 51 o más;Total fincas\n" +
				"1;101;10;90;100;3;1;4\n2;102;5;15;20;2;0;2\n3;201;1;2;3;1;0;1\n",
			"cattle animals 123, cattle category terneros 16, cattle category vacas 107, cattle farms 7, cattle size_class 1-50 6, cattle size_class 51+ 1",
		},
		"farms for each species": {
			"code,cattle,cattle_farms,pigs,pig_farms,poultry,poultry_farms\n0101,10,2,30,3,900,9\n0102,20,1,5,1,800,8\n",
			"cattle animals 30, cattle farms 3, pigs animals 35, pigs farms 4",
		},
		"long, with years": {
			"year,code,species,head,farms\n2020,0101,Bovinos,1,1\n2021,0101,Bovinos,10,2\n2021,0101,Ovinos,7,1\n2020,0102,Bovinos,2,1\n" +
				"2021,0102,Bovinos,20,4\n2020,0101,Ovinos,3,1\n",
			"cattle animals 30, cattle farms 6, sheep animals 7, sheep farms 1",
		},
		"names that two areas share": {
			"Province,District,Cattle,Farms\nNorth,Alder,10,1\nSouth,Alder,20,2\nSouth,Cedar,30,3\nNorth,Birch,1,1\n", "cattle animals 61, cattle farms 7",
		},
		"provinces":       {"Region,Cattle,Farms\nNorth,100,10\nSouth,50,5\n", "cattle animals 150, cattle farms 15"},
		"a misspelt name": {"Province,Name,Cattle,Farms\nNorth,Alder,10,1\nSouth,Alder,1,1\nSouth,Cedar,30,3\nNorth,Birchh,1,1\n", "cattle animals 42, cattle farms 6"},
	} {
		project, text, err := drafted(t, map[string]string{"map.geojson": collection(fourAreas...), "table.csv": c.table})
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, text)
		}
		if got := totals(t, project, text); got != c.want || project.Boundaries.Code != "COD" || project.Boundaries.Province != "PROVINCIA" {
			t.Errorf("%s: got %s\n%s", name, got, text)
		}
	}
}

func TestOneCountryOfAWorldMapInThousandsByYear(t *testing.T) {
	world := slices.Clone(fourAreas)
	for i := range 6 {
		world = append(world, square(120+i, fmt.Sprintf(`"OBJECTID":%d,"COD":"9%[1]d0","NOMBRE":"Far","PROVINCIA":"East","iso":"BB"`, 5+i)))
	}
	project, text, _ := drafted(t, map[string]string{
		"world.geojson": collection(world...), "t.csv": "Cattle in thousands\ncode,2020,2021 P\n0101,1,2.5\n0102,1,3\n0201,1,1\n",
	})
	if project != nil || !strings.Contains(text, `farms = "QUESTION: How many farms`) {
		t.Fatalf("the number of farms was not asked for:\n%s", text)
	}
	for _, want := range []string{`filter = { iso = "AA" }`, "scale = 1000", `animals = "2021 P"`, `species = "cattle"`} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in:\n%s", want, text)
		}
	}
}

func TestWhatCannotBeToldIsAQuestionThatStopsTheProject(t *testing.T) {
	for table, want := range map[string]string{
		"code,head,farms\n0101,10,1\n0102,20,2\n":                                             "Which species",
		"code,cattle north,cattle south,farms\n0101,10,1,1\n0102,20,2,1\n":                    "Which column holds all the head",
		"code,use,cattle,farms\n0101,beef,1,1\n0101,dairy,2,1\n0102,beef,3,1\n0102,dairy,4,1": "Which are to be read",
		"code,altitude\n0101,2000\n0102,300\n":                                                "Which file counts the animals",
	} {
		if _, text, err := drafted(t, map[string]string{"map.geojson": collection(fourAreas...), "t.csv": table}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s\n%s", err, want, text)
		}
	}
}

func TestARegisterAndItsCertificates(t *testing.T) {
	project, text, err := drafted(t, map[string]string{
		"b.csv": "Predio,Latitud,Longitud,Bovinos\nA,4.1,-74.5,10\nB,4.2,-74.6,20\nS,4.3,-74.7,0\n",
		"a.csv": "Fecha,Municipio origen,Predio origen,Predio destino,Especie,Cantidad,Motivo\n2024-01-02,X,A,B,Bovino,3,1\n" +
			"2024-01-03,Y,B,S,Bovino,2,2\n2024-01-04,X,A,A,Bovino,1,3\n",
	})
	must(t, err)
	farms, _, err := ingest.ReadRegister(project, nil)
	must(t, err)
	moved, _, err := ingest.ReadCertificates(project, nil, farms)
	must(t, err)
	m := project.Movements[0]
	if len(farms.IDs) != 3 || len(moved.List) != 2 || m.Origin != "Predio origen" || m.Animals != "Cantidad" || !slices.Equal(m.SlaughterPurposes, []string{"2"}) {
		t.Errorf("%d farms and %d shipments from:\n%s", len(farms.IDs), len(moved.List), text)
	}
}

func TestHeadingsStayText(t *testing.T) {
	project, text, err := drafted(t, map[string]string{
		"map\n.geojson": collection(fourAreas...), "x\nseed = 9.txt": "nothing",
		"t.csv": "\"code \"\"x\"\"\nseed = 5\",cattle,farms\n0101,10,1\n0102,20,2\n",
	})
	must(t, err)
	if project.Seed != 1 || totals(t, project, text) != "cattle animals 30, cattle farms 3" {
		t.Error(text)
	}
}

func TestSizeClassesInUsualSpellings(t *testing.T) {
	for heading, want := range map[string][2]int{
		"No DE FINCAS 1 A 50": {1, 50}, "501 O MAS": {501, 0}, "más de 1.000": {1001, 0}, "Menos de 10": {1, 9}, "up to 20 head": {1, 20},
		"De 10 a menos de 20": {10, 19}, "100+": {100, 0}, "HEMBRAS 1 - 2 AÑOS": {}, "5 a 10 ha": {}, "farms": {},
	} {
		if low, high, _ := sizeClassOf(heading); [2]int{low, high} != want {
			t.Errorf("%s: %d to %d, want %v", heading, low, high, want)
		}
	}
}

func TestRealFiles(t *testing.T) {
	project, text, err := drafted(t, nil, testenv.Shared(t, "data/colombia"))
	must(t, err)
	got := totals(t, project, text)
	for _, want := range []string{"cattle animals 29642539", "cattle farms 620807", "size_class 1-50 495153", "size_class 501+ 7178"} {
		if !strings.Contains(got, want) {
			t.Errorf("Colombia: no %s in %s", want, got)
		}
	}

	project, text, err = drafted(t, nil, testenv.Shared(t, "data/brazil-register"))
	must(t, err)
	farms, _, err := ingest.ReadRegister(project, nil)
	must(t, err)
	moved, _, err := ingest.ReadCertificates(project, nil, farms)
	must(t, err)
	if len(farms.IDs) != 1584 || len(moved.List) != 608+264 {
		t.Errorf("Brazil: %d farms and %d shipments from:\n%s", len(farms.IDs), len(moved.List), text)
	}

	_, text, err = drafted(t, nil, testenv.Shared(t, "data/peru"))
	if err == nil || strings.Count(text, `"QUESTION`) != 1 || strings.Count(text, "[[census]]") != 1 || !strings.Contains(text, `sheet = "C-4"`) || !strings.Contains(text, `"LimaP" = "LIMA"`) {
		t.Errorf("Peru: %v\n%s", err, text)
	}
}
