package population_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/xuri/excelize/v2"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/testenv"
	"github.com/hato-epi/hato/population"
)

// In the order of the workbook's columns, D to K.
var colombiaCategories = []string{
	"TERNERAS < 1 AÑO", "TERNEROS < 1 AÑO", "HEMBRAS 1 - 2 AÑOS", "MACHOS 1 - 2 AÑOS",
	"HEMBRAS 2 - 3 AÑOS", "MACHOS 2 - 3 AÑOS", "HEMBRAS > 3 AÑOS", "MACHOS > 3 AÑOS",
}

func buildColombia(tb testing.TB) (*ingest.Areas, *population.Population, []ingest.Issue) {
	tb.Helper()
	census := ingest.CensusSpec{
		Path: "census-2023.xlsx", TableFormat: ingest.TableFormat{Sheet: "BOVINOS Y PREDIOS"},
		AreaJoin: ingest.AreaJoin{Area: "CODIGO MUNICIPIO"}, Species: "cattle",
		Animals: "TOTAL BOVINOS", Farms: "TOTAL FINCAS CON BOVINOS", Categories: map[string][]string{},
		SizeClasses: map[string]string{
			"1-50": "No DE FINCAS 1 A 50", "51-100": "No DE FINCAS 51 A 100",
			"101-500": "No DE FINCAS 101 A 500", "501+": "No DE FINCAS 501 O MAS",
		},
	}
	for i, column := range colombiaCategories {
		census.Categories[strconv.Itoa(i)] = []string{column}
	}
	project := &ingest.Project{
		Path: testenv.Shared(tb, "data/colombia/hato.toml"), Census: []ingest.CensusSpec{census},
		Boundaries: &ingest.BoundariesSpec{Path: "municipalities.geojson", Code: "MPIO_CCNCT", Name: "MPIO_CNMBR"},
	}
	areas, _, err := ingest.ReadAreas(project)
	if err != nil {
		tb.Fatal(err)
	}
	counts, read, err := ingest.ReadCensus(project, areas)
	if err != nil {
		tb.Fatal(err)
	}
	p, built, err := population.Build(population.Inputs{Areas: areas, Counts: counts, Seed: 1})
	if err != nil {
		tb.Fatal(err)
	}
	return areas, p, append(read, built...)
}

// A colombiaRow is the workbook's columns D to Q: eight categories, head, four size classes, farms.
type colombiaRow [14]int

func TestColombiaEqualsItsCensus(t *testing.T) {
	areas, p, issues := buildColombia(t)
	built, head := make([]colombiaRow, len(areas.List)), 0
	for _, farm := range p.Farms {
		if !planar.MultiPolygonContains(areas.List[farm.Area].Shape, orb.Point{farm.Lon, farm.Lat}) {
			t.Fatalf("farm %s is outside its municipality", farm.ID)
		}
		class := 9
		for _, top := range []int32{50, 100, 500} {
			if farm.Animals > top {
				class++
			}
		}
		built[farm.Area][8] += int(farm.Animals)
		built[farm.Area][class]++
		built[farm.Area][13]++
		head += int(farm.Animals)
	}
	for _, herd := range p.Herds {
		built[p.Farms[herd.Farm].Area][herd.Category] += int(herd.Animals)
	}
	if len(p.Farms) != 620807 || head != 29642539 {
		t.Errorf("%d farms and %d head", len(p.Farms), head)
	}
	census, km2 := publishedRows(t), 0.0
	for i, area := range areas.List {
		km2 += area.Km2
		want := census[area.Code]
		if strings.Contains("05475 05873 27495", area.Code) {
			copy(want[9:13], built[i][9:13])
			wantIssue(t, issues, "area "+area.Code, "kept the farm and head totals")
		}
		if built[i] != want {
			t.Errorf("%s: built %v, census %v", area.Code, built[i], want)
		}
	}
	// The line integral of these simplified outlines on the ellipsoid; the official area is 0.6% more.
	if math.Abs(km2/1134569.7-1) > 1e-5 {
		t.Errorf("Colombia covers %.0f km²", km2)
	}
	wantIssue(t, issues, "29642539 head", "left out as a total")
}

// publishedRows reads the workbook by position, without Hato's reader.
func publishedRows(t *testing.T) map[string]colombiaRow {
	t.Helper()
	book, err := excelize.OpenFile(testenv.Shared(t, "data/colombia/census-2023.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	rows, err := book.GetRows("BOVINOS Y PREDIOS", excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	census := map[string]colombiaRow{}
	for _, cells := range rows[5:1126] {
		var row colombiaRow
		for i := range row {
			if row[i], err = strconv.Atoi(cells[3+i]); err != nil {
				t.Fatal(err)
			}
		}
		census[cells[2]] = row
	}
	return census
}

func wantIssue(t *testing.T, issues []ingest.Issue, problem, action string) {
	t.Helper()
	for _, issue := range issues {
		if strings.Contains(issue.Problem, problem) && strings.Contains(issue.Action, action) {
			return
		}
	}
	t.Errorf("no issue with %q and %q in %v", problem, action, issues)
}

func BenchmarkColombia(b *testing.B) {
	for b.Loop() {
		buildColombia(b)
	}
}
