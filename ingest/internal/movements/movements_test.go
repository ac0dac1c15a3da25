package movements_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hato-epi/hato/ingest"
)

func readMovementRows(t *testing.T, rows string, change func(*ingest.MovementsSpec)) (*ingest.Certificates, []ingest.Issue, error) {
	t.Helper()
	project := &ingest.Project{Path: filepath.Join(t.TempDir(), "hato.toml")}
	spec := ingest.MovementsSpec{Path: "moves.csv", Origin: "from", Destination: "to", Date: "day", Animals: "n", Species: "kind"}
	if change != nil {
		change(&spec)
	}
	project.Movements = []ingest.MovementsSpec{spec}
	if err := os.WriteFile(project.Resolve(spec.Path), []byte("from,to,day,n,kind\n"+rows), 0o600); err != nil {
		t.Fatal(err)
	}
	return ingest.ReadCertificates(project, nil, nil)
}

func TestCertificatesKeepIDsAndDropEmptyMovements(t *testing.T) {
	got, issues, err := readMovementRows(t, "007,7,03/02/1970,12,Cattle\n7,9,03/02/1970,0,pigs\n7,007,01/01/1970,1,CATTLE\n",
		func(s *ingest.MovementsSpec) { s.DateOrder = "dmy" })
	if err != nil {
		t.Fatal(err)
	}
	want := []ingest.Certificate{{Day: 33, Destination: 1, Animals: 12, Row: 2, Species: 1, Shipments: 1}, {Origin: 1, Animals: 1, Row: 4, Species: 1, Shipments: 1}}
	if !slices.Equal(got.List, want) || !slices.Equal(got.Holdings, []string{"007", "7"}) || len(issues) != 1 || issues[0].Row != 3 {
		t.Errorf("got %+v with %+v", got, issues)
	}
}

func TestCertificatesWithoutHeadCountsAreOneAnimalEach(t *testing.T) {
	got, issues, err := readMovementRows(t, "a,b,2020-01-01,12,\n", func(s *ingest.MovementsSpec) { s.Animals = "" })
	if err != nil || got.List[0].Animals != 1 || len(issues) != 1 {
		t.Errorf("got %+v, %+v, %v", got, issues, err)
	}
}

func TestCertificateRefusals(t *testing.T) {
	for _, bad := range []struct {
		rows, want string
		change     func(*ingest.MovementsSpec)
	}{
		{rows: ",b,2020-01-01,1,\n", want: `row 2, column "from": the holding is missing`},
		{rows: "a,b,2020-02-31,1,\n", want: `row 2, column "day", value "2020-02-31"`},
		{rows: "a,b,03/04/2020,1,\n", want: "date_order"},
		{rows: "a,b,2020-01-01,-1,\n", want: `row 2, column "n", value "-1"`},
		{rows: "a,b,2020-01-01,9000000000,\n", want: "too many animals"},
		{rows: strings.Repeat("a,b,soon,1,\n", 50), want: "row 22: stopped reading"},
		{want: "has no movements"},
		{want: "truck", change: func(s *ingest.MovementsSpec) { s.Vehicle = "truck" }},
		{rows: "a,b,2020-01-01,1,\na,b,7,1,\n", want: "day number among dates"},
		{rows: "a,b,7,1,\na,b,45000,1,\n", want: "earlier rows have day numbers"},
		{rows: "a,b,45000,1,\n", want: "remove start_date", change: func(s *ingest.MovementsSpec) { s.StartDate = "2020-01-01" }},
		{want: "monthly totals need", change: func(s *ingest.MovementsSpec) { s.Date, s.Month = "", "day" }},
		{want: "the same column", change: func(s *ingest.MovementsSpec) { s.Origin = "to" }},
	} {
		if _, _, err := readMovementRows(t, bad.rows, bad.change); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("got %v, want %q", err, bad.want)
		}
	}
}

func hasIssue(issues []ingest.Issue, text string) bool {
	return slices.ContainsFunc(issues, func(i ingest.Issue) bool { return strings.Contains(i.Problem+" "+i.Action, text) })
}

func TestDayNumbersAndSpreadsheetDates(t *testing.T) {
	for _, c := range []struct{ cell, start, want string }{
		{"1", "2024-02-28", "2024-02-28"}, {"3.0", "2024-02-28", "2024-03-01"}, {"32", "", "2025-02-01"}, {"45000", "", "2023-03-15"},
	} {
		got, issues, err := readMovementRows(t, "a,b,"+c.cell+",1,\n", func(s *ingest.MovementsSpec) { s.StartDate = c.start })
		want, _ := time.Parse(time.DateOnly, c.want)
		if err != nil || got.List[0].Day != int32(want.Unix()/86400) || hasIssue(issues, ingest.NoStartDate) != (c.cell == "32") {
			t.Errorf("%+v: got %+v, %v, %v", c, got, issues, err)
		}
	}
}

func TestMonthsInUsualSpellings(t *testing.T) {
	for _, month := range []string{"2024-02", "202402", "2024M02", "2/2024", "febrero de 2024", "Feb-2024", "2024 mar", "2024-02-17", "2", "FEV"} {
		got, _, err := readMovementRows(t, "a,a,"+month+",9,2024\nTotal,,,9,\n", func(s *ingest.MovementsSpec) {
			s.Level, s.Date, s.Month, s.Year, s.Species = "area", "", "day", "kind", ""
		})
		want := ingest.Certificate{Day: 19754, MoreDays: 28, Animals: 9, Row: 2}
		if month == "2024 mar" {
			want.Day, want.MoreDays = 19783, 30
		}
		if err != nil || !slices.Equal(got.List, []ingest.Certificate{want}) || got.Kinds[0] != ingest.AreaHolding {
			t.Errorf("%s: got %+v, %v", month, got, err)
		}
	}
}

func TestPurposesGiveHoldingsTheirKinds(t *testing.T) {
	rows := "a,m,1,5,Feria\nm,b,1,5,feria\nb,s,2,1,Sacrificio\nb,,2,1,abate\na,b,3,1,faena\n,a,4,7,Nacimiento\na,c,5,1,engorde para faena\n"
	got, issues, err := readMovementRows(t, rows, func(s *ingest.MovementsSpec) { s.Species, s.Purpose = "", "kind" })
	if err != nil {
		t.Fatal(err)
	}
	kinds := map[string]ingest.HoldingKind{}
	for i, id := range got.Holdings {
		kinds[id] = got.Kinds[i]
	}
	want := map[string]ingest.HoldingKind{
		"a": ingest.FarmHolding, "b": ingest.FarmHolding, "c": ingest.FarmHolding, "m": ingest.MarketHolding,
		"s": ingest.SlaughterHolding, "b (slaughter)": ingest.SlaughterHolding, "slaughter (unnamed)": ingest.SlaughterHolding,
	}
	if !maps.Equal(kinds, want) || len(got.List) != 6 || !hasIssue(issues, `"Nacimiento": 1, with 7 head left out`) {
		t.Errorf("got %v with %+v", kinds, issues)
	}
}

func TestRepeatsAgainstAPlainCount(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var rows strings.Builder
	const total = 5000
	want := map[string]int32{}
	for range total {
		ends := fmt.Sprintf("%s%d,%d,%d", strings.Repeat("x", 30*random.IntN(2)), random.IntN(70), random.IntN(4), 1+random.IntN(3))
		want[ends]++
		rows.WriteString(ends + ",2,\n")
	}
	got, _, err := readMovementRows(t, rows.String(), func(s *ingest.MovementsSpec) { s.Animals, s.StartDate = "", "1970-01-02" })
	if err != nil || len(got.List) != len(want) {
		t.Fatalf("want %d shipments: %v", len(want), err)
	}
	for _, c := range got.List {
		if ends := fmt.Sprintf("%s,%s,%d", got.Holdings[c.Origin], got.Holdings[c.Destination], c.Day); want[ends] != c.Animals {
			t.Fatalf("%s has %d head, want %d", ends, c.Animals, want[ends])
		}
	}
	repeats := fmt.Sprintf("%d, with %d head", total-len(want), 2*(total-len(want)))
	for policy, kept := range map[string]int{"": total, "drop": len(want)} {
		got, issues, err := readMovementRows(t, rows.String(), func(s *ingest.MovementsSpec) { s.RepeatedRows = policy })
		if err != nil || len(got.List) != kept || !hasIssue(issues, repeats) || len(issues) > 1010 {
			t.Errorf("%q: %d issues, %v", policy, len(issues), err)
		}
	}
}
