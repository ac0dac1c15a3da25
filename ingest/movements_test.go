package ingest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readMovementRows(t *testing.T, rows string, change func(*MovementsSpec)) (*Certificates, []Issue, error) {
	t.Helper()
	project := &Project{Path: filepath.Join(t.TempDir(), "hato.toml")}
	spec := MovementsSpec{Path: "moves.csv", Origin: "from", Destination: "to", Date: "day", Animals: "n", Species: "kind"}
	if change != nil {
		change(&spec)
	}
	project.Movements = []MovementsSpec{spec}
	if err := os.WriteFile(project.Resolve(spec.Path), []byte("from,to,day,n,kind\n"+rows), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadCertificates(project)
}

func TestCertificatesKeepIDsAndDropEmptyMovements(t *testing.T) {
	got, issues, err := readMovementRows(t, "007,7,03/02/1970,12,Cattle\n7,9,03/02/1970,0,pigs\n7,007,01/01/1970,1,CATTLE\n",
		func(s *MovementsSpec) { s.DateOrder = "dmy" })
	if err != nil {
		t.Fatal(err)
	}
	want := []Certificate{{Day: 33, Destination: 1, Animals: 12, Row: 2, Species: 1}, {Origin: 1, Animals: 1, Row: 4, Species: 1}}
	if !slices.Equal(got.List, want) || !slices.Equal(got.Holdings, []string{"007", "7"}) || len(issues) != 1 || issues[0].Row != 3 {
		t.Errorf("got %+v with %+v", got, issues)
	}
}

func TestCertificatesWithoutHeadCountsAreOneAnimalEach(t *testing.T) {
	got, issues, err := readMovementRows(t, "a,b,2020-01-01,12,\n", func(s *MovementsSpec) { s.Animals = "" })
	if err != nil || got.List[0].Animals != 1 || len(issues) != 1 {
		t.Errorf("got %+v, %+v, %v", got, issues, err)
	}
}

func TestCertificateRefusals(t *testing.T) {
	for _, bad := range []struct {
		rows, want string
		change     func(*MovementsSpec)
	}{
		{rows: ",b,2020-01-01,1,\n", want: `row 2, column "from": the holding is missing`},
		{rows: "a,b,2020-02-31,1,\n", want: `row 2, column "day", value "2020-02-31"`},
		{rows: "a,b,03/04/2020,1,\n", want: "date_order"},
		{rows: "a,b,2020-01-01,-1,\n", want: `row 2, column "n", value "-1"`},
		{rows: "a,b,2020-01-01,9000000000,\n", want: "too many animals"},
		{rows: strings.Repeat("a,b,soon,1,\n", 50), want: "row 22: stopped reading"},
		{want: "has no movements"},
		{want: "truck", change: func(s *MovementsSpec) { s.Vehicle = "truck" }},
		{want: "not supported", change: func(s *MovementsSpec) { s.Level = "area" }},
		{want: "the same column", change: func(s *MovementsSpec) { s.Origin = "to" }},
	} {
		if _, _, err := readMovementRows(t, bad.rows, bad.change); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("got %v, want %q", err, bad.want)
		}
	}
}
