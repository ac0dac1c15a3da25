package census_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/ingesttest"
)

// provinceOutcome reads a census of two provinces, and returns its counts in order, a bar, and its issues or error.
// The keys continue a [[census]] of census.csv, whose area column is "place".
func provinceOutcome(t *testing.T, keys, census string) string {
	t.Helper()
	area := func(code, name, province string, people int, geometry string) string {
		return ingesttest.Feature(fmt.Sprintf(`"code":%q,"name":%q,"province":%q,"people":%d`, code, name, province, people), geometry)
	}
	dir := filepath.Dir(ingesttest.Project(t, ingesttest.Collection(
		area("0101", "Ñuble", "North", 30, ingesttest.Square), area("0102", "San José", "North", 10, ingesttest.Square),
		area("0201", "San José", "South", 5, ingesttest.Square), area("0202", "South", "South", 5, ingesttest.Square),
		area("0203", "Islet", "South", 10, "null")), census).Path)
	for name, content := range map[string]string{
		"hato.toml":  "[boundaries]\npath='areas.geojson'\ncode='code'\n[[census]]\npath='census.csv'\narea='place'\n" + keys,
		"extra.csv":  "id;year;zone;height\n101;2019;coast;10\n102;2019;hill;3000\n201;2019;hill;NA\n202;2019;hill;900\n999;2019;x;1\n101;2020;hill;11\n",
		"growth.csv": "province,then,now,rate\nNORTH,200,300,10\nsouth,10,5,NA\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	project, err := ingest.ReadProject(dir)
	if err != nil {
		return err.Error()
	}
	_, counts, issues, err := readAreasAndCensus(project)
	if err != nil {
		return err.Error()
	}
	figures := map[string]bool{}
	for _, c := range counts {
		kind := strings.Trim(strings.NewReplacer("cattle", "", "animals", "", "category", "").Replace(c.Species+"."+string(c.Measure)+c.Label), ".")
		figures[fmt.Sprintf("%s%s=%d", c.Area, kind, c.Value)] = true
	}
	return strings.Join(slices.Sorted(maps.Keys(figures)), " ") + " | " + fmt.Sprint(issues)
}

const (
	cattleKeys   = "species='cattle'\nanimals='head'\n"
	byProvince   = cattleKeys + "join_to='province'\n"
	withParent   = cattleKeys + "parent='in'\nparent_join_to='province'\n"
	extraTable   = "[[area_table]]\npath='extra.csv'\narea='id'\ntext={zone='zone'}\nnumbers={height='height'}\n"
	growthTable  = "[[area_table]]\npath='growth.csv'\narea='province'\njoin_to='province'\nnumbers={then='then',now='now',rate='rate'}\n"
	longKeys     = "species_column='kind'\nanimals='head'\n"
	fourDistrict = "0101=10 0102=20 0201=3 0202=4 |"
)

type censusCase struct{ keys, census, counts, says string }

// checkCensusCases expects a refusal where a case has no counts.
func checkCensusCases(t *testing.T, cases map[string]censusCase) {
	t.Helper()
	for name, c := range cases {
		got := provinceOutcome(t, c.keys, strings.ReplaceAll(c.census, ";", "\n"))
		if !strings.HasPrefix(got, c.counts) || !strings.Contains(got, c.says) || c.counts == "" && strings.Contains(got, " | ") {
			t.Errorf("%s: got %s\nwant %s %s", name, got, c.counts, c.says)
		}
	}
}

func TestCensusTotalsAreCountedOnce(t *testing.T) {
	names := cattleKeys + "aliases={Norte='0102',Sur='0201'}\n"
	checkCensusCases(t, map[string]censusCase{
		"labels above": {cattleKeys, "place,head;Total,37;Total North,30;101,10;102,20;Total South,7;201,3;202,4", fourDistrict, "as a total"},
		"labels below": {cattleKeys, "place,head;101,10;102,20;Subtotal,30;201,3;202,4;Subtotal,7;,37", fourDistrict, "as a total"},
		"short codes":  {cattleKeys, "place,head;0,37;1,30;2,7;101,10;201,3;102,20;202,4", fourDistrict, "as a total"},
		"padded codes": {cattleKeys, "place,head;0000,37;100,30;101,10;102,20;0200,7;201,3;202,4", fourDistrict, "as a total"},
		"sums alone":   {names, "place,head;Country,37;North,30;Nuble,10;Norte,20;South,7;Sur,3;South,4", fourDistrict, "as a total"},
		"sums below":   {names, "place,head;Nuble,10;Norte,20;North,30;Sur,3;South,4;South,7;Country,37", fourDistrict, "as a total"},
		"indented":     {names, "place,head;North,30;  Nuble,10;  Norte,20;South,7;  Sur,3;  South,4", fourDistrict, "as a total"},
		"stray space":  {cattleKeys, "place,head;101,10; 102,10;201,3", "0101=10 0102=10 0201=3 |", ""},
		"by parent":    {withParent, "in,place,head;North,Total,30;South,,7;North,Ñuble,10;South,San Jose,3;north,SAN JOSÉ,20;South,South,4", fourDistrict, "as a total"},
		"sub-regions":  {byProvince + "weight='people'", "place,head;North,8;North,5;Hills,3", "0101=6 0102=2 |", `"Hills" is a part of "North"`},
		"wrong total":  {cattleKeys + "unmatched='spread'", "place,head;101,10;102,20;Total,31", "", "not the sums of the other rows (30 head)"},
		"skipped":      {cattleKeys + "skip='total'", "place,head;101,10;Total,31", "0101=10 |", "listed in skip"},
		"no parts":     {cattleKeys, "place,head;101,30;908,10;909,20", "", "2 rows with no area in the boundary file (30 head, 50.0%)"},
		"coincidence":  {cattleKeys, "place,head;909,30;101,10;102,20", "", `(30 head, 50.0%): "909" (row 2)`},
	})
}

func TestWithheldCellsAreFilledFromTotals(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"subtotals":     {cattleKeys, "place,head;Total,37;Total N,30;101,...;102,20;Total S,7;201,3;202,x", fourDistrict, "filled with 10"},
		"no grand":      {cattleKeys, "place,head;101,...;102,20;Total,30;201,3;202,4;Total,7", fourDistrict, "filled with 10"},
		"subtotal too":  {cattleKeys, "place,head;Total,37;1,...;101,...;102,20;2,7;201,(D);202,4", fourDistrict, "total in row 2"},
		"equally":       {cattleKeys, "place,head;Total,25;101,...;102,...;201,4;202,-", "0101=11 0102=10 0201=4 0202=0 |", "equal shares"},
		"by farms":      {cattleKeys + "farms='n'", "place,head,n;Total,40,4;101,...,3;102,...,1", "0101=30 0101farms=3 0102=10", "to their farms"},
		"dash":          {cattleKeys + "zero_marks='-'", "place,head;101,-;102,20", "0101=0 0102=20 |", "read as 0"},
		"no total":      {cattleKeys, "place,head;101,...;102,20", "", `row 2, column "head", value "..."`},
		"small total":   {cattleKeys, "place,head;Total,5;101,...;102,20", "", "not the sums"},
		"misread":       {cattleKeys, "place,head;Total,30;101,ten;102,20", "", `value "ten"`},
		"in a category": {cattleKeys + "category_column='age'", "place,age,head;101,Total,9;101,old,...;101,young,2", "0101=9 0101old=7 0101young=2 |", "filled with 7"},
	})
}

func TestCensusShapes(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"long":       {longKeys, "place,kind,head;101,cattle,4;101,pigs,2;101,Total,6;102,PIGS,1", "0101=4 0101pigs=2 0102pigs=1 |", "add up all species"},
		"named":      {longKeys + "species_names={cattle='Vacuno'}", "place,kind,head;101,VACUNO,4;101,Ave,9", "0101=4 |", `"Ave" is not in species_names`},
		"misnamed":   {longKeys + "species_names={cattle='Vaca',pigs='Ave'}", "place,kind,head;101,Vacuno,4;101,Ave,9", "", `no row has the species "Vaca"`},
		"no species": {longKeys, "place,kind,head;101,pigs,4;102,,9", "", "counts but no species"},
		"categories": {longKeys + "category_column='age'", "place,kind,age,head;101,cattle,old,4;101,cattle,young,2;Total,cattle,Total,6", "0101=6 0101old=4 0101young=2 |", ""},
		"overlap":    {cattleKeys + "category_column='age'", "place,age,head;101,Total,5;101,cows,4;101,dairy cows,3", "", "more than their total"},
		"farms":      {cattleKeys + "category_column='age'\nfarms='n'", "place,age,head,n;101,old,4,2;101,young,3,1", "", "farms differ"},
		"wide":       {"species_columns={cattle='a',pigs='b'}", "place,a,b;101,4,2", "0101=4 0101pigs=2 |", ""},
		"wide twice": {"species_columns={cattle='a',pigs='A'}", "place,a;101,4", "", "named twice"},
		"two ways":   {cattleKeys + "species_column='a'", "place,a;101,4", "", "give one of species"},
		"filter":     {cattleKeys + "filter={year='2019'}", "place,year,head;101,2018,4;101,2019,5", "0101=5 |", "do not pass the filter: 1"},
		"no filter":  {cattleKeys, "place,year,head;101,2018,4;101,2019,4", "", "already counted"},
		"none pass":  {cattleKeys + "filter={year='2020'}", "place,year,head;101,2018,4", "", "none of the 1 rows passes"},
	})
}

func TestCensusFindsItsAreas(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"namesakes":    {cattleKeys, "place,head;Nuble,1;San Jose,4", "", "areas 0102, 0201 all have this name"},
		"lone parent":  {cattleKeys + "parent='in'", "place,head;101,1", "", "go together"},
		"wrong parent": {withParent, "in,place,head;South,Nuble,1;South,South,5", "", `"Nuble" within "South"`},
		"merged":       {cattleKeys + "aliases={109='0101'}", "place,head;101,1;109,4", "0101=5 |", "added together"},
		"dropped":      {cattleKeys + "unmatched='drop'", "place,head;101,1;909,4", "0101=1 |", "dropped its 4 head"},
		"spread":       {cattleKeys + "unmatched='spread'", "place,head;101,30;201,10;909,4", "0101=33 0201=11 |", "spread its 4 head"},
		"in a parent":  {withParent + "unmatched='spread'", "in,place,head;North,Nuble,30;South,South,10;South,New,4", "0101=30 0202=14 |", `areas of "South"`},
		"nowhere":      {cattleKeys + "unmatched='spread'", "place,head;909,4", "", "no other area has cattle"},
		"islet":        {cattleKeys + "no_geometry='spread'", "place,head;202,10;203,4", "0202=14 0203=0 |", "0203 has no geometry"},
	})
}

func TestCoarseCountsAreSpreadAndProjected(t *testing.T) {
	const table2019 = extraTable + "filter={year='2019'}\n"
	high := func(species string, metres int) string {
		return fmt.Sprintf("[[census.species_weight]]\nspecies='%s'\nweight='people'\nat_least={height=%d}\n", species, metres)
	}
	checkCensusCases(t, map[string]censusCase{
		"weight":       {byProvince + "weight='people'\nmean_herd=10", "place,head;North,101", "0101=76 0101farms=8 0102=25 0102farms=3 |", "ASSUMED"},
		"km2":          {byProvince + "weight='km2'", "place,head;North,10;South,4", "0101=5 0102=5 0201=2 0202=2 0203=0 |", ""},
		"no weight":    {byProvince, "place,head;North,10", "", "stands for 2 areas"},
		"text weight":  {byProvince + "weight='name'", "place,head;North,10", "", "holds text"},
		"misspelt":     {byProvince + "weight='peple'", "place,head;North,10", "", `did you mean "people"`},
		"islet stops":  {byProvince + "weight='people'", "place,head;South,8", "", "no polygon for this area (0203)"},
		"islet drops":  {byProvince + "weight='people'\nno_geometry='drop'", "place,head;South,8", "0201=2 0202=2 0203=0 |", "dropped its 4 head"},
		"islet spread": {byProvince + "weight='people'\nno_geometry='spread'", "place,head;South,8", "0201=4 0202=4 0203=0 |", "no geometry: 0203"},
		"altitude":     {byProvince + high("cattle", 3000) + high("cattle", 500) + table2019, "place,head;North,9;South,8", "0101=0 0102=9 0201=0 0202=8 0203=0 |", "areas with no height: 0201, 0203"},
		"too high":     {byProvince + high("cattle", 3000) + table2019, "place,head;South,8", "", "none of its 3 areas has any weight"},
		"no such":      {byProvince + high("catle", 3000) + table2019, "place,head;South,8", "", `no species "catle"`},
		"two years":    {cattleKeys + extraTable, "place,head;101,1", "", "row 2 gives this area other values"},
		"taken name":   {cattleKeys + table2019 + table2019, "place,head;101,1", "", `already have a column "zone"`},
		"ratio":        {cattleKeys + "[[census.growth]]\nfrom='then'\nto='now'\n" + growthTable, "place,head;101,1;102,3;201,8", "0101=2 0102=4 0201=4 |", "projected to 10 head"},
		"rate":         {cattleKeys + "categories={old='old'}\n[[census.growth]]\npercent_per_year='rate'\nyears=2\n" + growthTable, "place,head,old;101,1000,100", "0101=1210 0101old=121 |", ""},
		"no rate":      {cattleKeys + "[[census.growth]]\npercent_per_year='rate'\nyears=2\n" + growthTable, "place,head;201,1", "", "missing or impossible"},
		"half a rule":  {cattleKeys + "[[census.growth]]\nfrom='then'\n", "place,head;201,1", "", "either as from and to"},
	})
}
