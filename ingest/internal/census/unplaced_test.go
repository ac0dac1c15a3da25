package census_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/census"
	"github.com/hato-epi/hato/ingest/internal/input"
)

const (
	drops   = cattleKeys + "unmatched='drop'\n"
	spreads = cattleKeys + "unmatched='spread'\n"
	inScale = cattleKeys + "scale=1000\n"
)

func TestChanceSumsLoseNoArea(t *testing.T) {
	const names = "aliases={Norte='0102',Sur='0201'}\n"
	const misspelt = "place,head;Norte,10;Sur,20;Nubble,30;South,7"
	checkCensusCases(t, map[string]censusCase{
		"misspelt":    {cattleKeys + names, misspelt, "", `"Nubble" = "Ñuble"`},
		"above":       {cattleKeys + names, "place,head;South,7;Nubble,30;Norte,10;Sur,20", "", `"Nubble" (row 3)`},
		"last":        {cattleKeys + names, "place,head;Norte,10;Sur,20;Nubble,30", "", `"Nubble" (row 4)`},
		"renamed":     {cattleKeys + names, "place,head;Norte,10;Sur,20;Chillan,30;South,7", "", `"Chillan" (row 4)`},
		"as parts":    {cattleKeys + names, "place,head;Norte,30;Nubble,10;Soutth,20;Sur,1", "", "2 rows with no area"},
		"dropped":     {drops + names, misspelt, "0102=10 0201=20 0202=7 |", "1 row dropped (30 head, 44.8%)"},
		"not spread":  {spreads + names, misspelt, "", "may be a total"},
		"a province":  {cattleKeys + names, "place,head;Nuble,10;Norte,20;North,30;South,7", "0101=10 0102=20 0202=7 |", ""},
		"the country": {cattleKeys + names, "place,head;Norte,10;Sur,20;Chile,30", "0102=10 0201=20 |", "as a total"},
		"confirmed":   {cattleKeys + names, "place,head;Norte,10;Sur,20;Zone,30;South,7;Total,37", "0102=10 0201=20 0202=7 |", ""},
	})
}

func TestDroppedAndSpreadHeadAreSummed(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"withheld": {drops, "place,head;101,3000;901,1000;902,...;903,ten", "0101=3000 |", "3 rows dropped (1,000 head, 25.0%)"},
		"overlap":  {drops + "category_column='age'", "place,age,head;101,old,5;909,Total,1;909,old,4", "0101=5 ", "1 row dropped"},
		"spread":   {spreads, "place,head;101,90;901,4;902,6;Total,100", "0101=100 |", "2 rows spread (10 head, 10.0%)"},
		"swamps":   {spreads, "place,head;101,10;901,400;902,590", "", "most of the cattle (990 head, 99.0%)"},
		"unread":   {spreads, "place,head;101,10;901,x", "", "zero_marks"},
		"species": {"species_columns={cattle='a',pigs='b'}\nunmatched='drop'", "place,a,b;101,9,1;909,1,9", "0101=9 ",
			`1 row dropped (10 head, 50.0%) for having no area: "909" (row 3); cattle: 1 head, 10.0%; pigs: 9 head, 90.0%`},
		"many": {spreads, "place,head;101,600;102,300" + strings.Repeat(";909,1", 300), "0101=800 0102=400 |", "300 rows spread"},
	})
}

// Each line of advice is pasted in place of the key that it names, and must then give the right counts.
func TestAdviceCanBePasted(t *testing.T) {
	line := regexp.MustCompile(`(?m)^    (\w+ = .*)$|set (zero_marks = \[.*\])`)
	for name, c := range map[string]struct{ keys, replaced, census, counts string }{
		"aliases":      {cattleKeys, "aliases={Sur='0201'}", "place,head;Nubble,1;Sur,2;Villa South,4", "0101=1 0201=2 0202=4 |"},
		"none matched": {cattleKeys, "", `place,head;"Nu""ble",1;Soutth,4`, "0101=1 0202=4 |"},
		"levels":       {cattleKeys, "", "level,place,head;MU,101,5;MU,102,6;MI,10,5;MI,11,6", "0101=5 0102=6 |"},
		"country":      {spreads, "filter={y='1'}", "y,c,place,head;1,A,101,5;1,B,909,60;2,A,101,7", "0101=5 |"},
		"years":        {cattleKeys, "", "year,place,head;2019,101,5;2020,101,6", "0101=5 |"},
		"join_to":      {cattleKeys + "weight='people'\n", "", "place,head;North,8", "0101=6 0102=2 |"},
		"second table": {cattleKeys, "", "place,head;101,5;102,6;Total,11;;place,head;101,9", "0101=5 0102=6 |"},
		"other table":  {cattleKeys, "", "place,head;101,5;102,6;Source: office;Cows,9", "0101=5 0102=6 |"},
		"withheld":     {cattleKeys, "zero_marks='-'", "place,head;101,(D);102,-;201,3", "0101=0 0102=0 0201=3 |"},
	} {
		rows := strings.ReplaceAll(c.census, ";", "\n")
		refusal := provinceOutcome(t, c.keys+c.replaced, rows)
		advice := line.FindStringSubmatch(refusal)
		if advice == nil {
			t.Errorf("%s: no line to paste in %s", name, refusal)
		} else if got := provinceOutcome(t, c.keys+advice[1]+advice[2], rows); !strings.HasPrefix(got, c.counts) {
			t.Errorf("%s: after %s\ngot %s, want %s", name, refusal, got, c.counts)
		}
	}
}

func TestNamesWithTheirStateOrCode(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"one state":   {cattleKeys, `place,head;Nuble (ZZ),1;South - ZZ,2`, "0101=1 0202=2 |", "a code or a state: 2"},
		"namesakes":   {cattleKeys, `place,head;San Jose/North,1;"San Jose, South",2`, "0102=1 0201=2 |", ""},
		"codes":       {cattleKeys, "place,head;0101 Nuble,1;201 - San Jose (ZZ),2;South (0202),4", "0101=1 0201=2 0202=4 |", ""},
		"wrong code":  {cattleKeys, "place,head;0101 South,1", "", "1 row with no area"},
		"wrong state": {cattleKeys, "place,head;Nuble (South),1", "", "1 row with no area"},
		"beyond map":  {drops, "place,head;Nuble (ZZ),1;Islet (ZZ),0;South (YY),4;Oak (YY),8", "0101=1 0203=0 |", "2 rows dropped"},
		"a part":      {cattleKeys, "place,head;Nuble,1;South (rural),2", "", `"South (rural)" = "South"`},
		"no names":    {cattleKeys, "place,names,head;,Nuble,1;,South,2", "", `area = "$B"`},
	})
}

func TestAreaTablesOfferAliases(t *testing.T) {
	const keys = cattleKeys + "[[area_table]]\npath='census.csv'\narea='town'\nnumbers={n='head'}\n"
	checkCensusCases(t, map[string]censusCase{
		"some": {keys, "place,town,head;101,Nubble,1;202,South,2", "0101=1 0202=2 |", `aliases = { "Nubble" = "Ñuble" }`},
		"all":  {keys, "place,town,head;101,Nubble,1", "", `aliases = { "Nubble" = "Ñuble" }`},
	})
}

func TestAFailedFormulaIsNoEmptyCell(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"error": {cattleKeys + "zero_marks=['']", "place,head;101,#DIV/0!;102,4", "", "spreadsheet's error"},
	})
}

func TestScaledCounts(t *testing.T) {
	checkCensusCases(t, map[string]censusCase{
		"rounded":    {inScale, "place,head;101,1.4;102,2.4;Total,3.9", "0101=1400 0102=2400 |", "but for rounding"},
		"whole":      {inScale, "place,head;101,14;102,24;Total,37", "0101=14000 0102=24000 |", "but for rounding"},
		"too far":    {inScale, "place,head;101,1.4;102,2.4;Total,4.1", "", "not the sums"},
		"unlabelled": {inScale, "place,head;Chile,39;Nuble,14;South,24", "0101=14000 0202=24000 |", "but for rounding"},
		"withheld":   {inScale, "place,head;101,14;102,24;201,x;Total,37", "0101=14000 0102=24000 0201=0 |", ""},
		"categories": {inScale + "categories={a='a',b='b'}", "place,head,a,b;101,3,2,2", "0101=3000 0101a=1500 0101b=1500 |", ""},
		"farms too":  {inScale + "farms='n'", "place,head,n;101,14,0.5", "0101=14000 0101farms=500 |", "farms_scale = 1"},
		"one by one": {inScale + "farms='n'", "place,head,n;101,14,350", "0101=14000 0101farms=350 |", "one by one"},
		"stated":     {inScale + "farms='n'\nfarms_scale=1", "place,head,n;101,14,2", "0101=14000 0101farms=2 |", ""},
	})
}

// BenchmarkUnmatchedRows reads 100,000 rows that match none of 5,000 areas, half of which have a row.
func BenchmarkUnmatchedRows(b *testing.B) {
	areas := &areajoin.Areas{}
	for i := range 5000 {
		areas.List = append(areas.List,
			areajoin.Area{Code: fmt.Sprint(10000 + i), Name: fmt.Sprint("Town ", i), Shape: orb.MultiPolygon{{}}})
	}
	for _, labels := range []struct{ name, matched, unmatched string }{
		{"codes", "1%04d", "9%d"}, {"names", "Town %d", "Place %d (XX)"},
	} {
		var rows strings.Builder
		rows.WriteString("level,place,head\n")
		for i := range 100_000 {
			if i%40 == 0 {
				fmt.Fprintf(&rows, "a,"+labels.matched+",%d\n", i/40, 100_000+i)
			}
			fmt.Fprintf(&rows, "b,"+labels.unmatched+",%d\n", i, 1+i*i%997)
		}
		dir := b.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "census.csv"), []byte(rows.String()), 0o600); err != nil {
			b.Fatal(err)
		}
		for _, policy := range []string{"stop", "drop", "spread"} {
			b.Run(labels.name+"/"+policy, func(b *testing.B) {
				spec := census.Spec{Path: "census.csv", Species: "cattle", Animals: "head", Unmatched: policy}
				spec.Area = "place"
				for b.Loop() {
					_, issues, err := census.Read(input.Project{Path: filepath.Join(dir, "hato.toml")}, []census.Spec{spec}, areas)
					if said := fmt.Sprint(err, issues); !strings.Contains(said, "100,000 rows") || (err != nil) != (policy == "stop") {
						b.Fatalf("%.500s", said)
					}
				}
			})
		}
	}
}
