package network

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/testenv"
)

func build(t interface{ Fatal(...any) }, in Inputs) (*Network, []ingest.Issue) {
	n, issues, err := Build(in)
	if err != nil {
		t.Fatal(err)
	}
	return n, issues
}

func certificates(t *testing.T, path string) *ingest.Certificates {
	t.Helper()
	records, _, err := ingest.ReadCertificates(&ingest.Project{Movements: []ingest.MovementsSpec{
		{Path: path, Origin: "source", Destination: "destination", Date: "t", Animals: "n", Species: "category"},
	}}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func TestCertificatesAreJoinedSortedAndAccountedFor(t *testing.T) {
	path := filepath.Join(t.TempDir(), "moves.csv")
	text := "source,destination,t,n,category\n2,x,1970-01-09,4,Cattle\n1,1,1970-01-02,1,Cattle\n2,x,1970-01-03,5,llamas\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	n, issues := build(t, Inputs{Population: villages(3, 1), Certificates: certificates(t, path), Gravity: &ingest.GravitySpec{ShipmentsPerYear: 9}})
	if want := []Holding{{ID: "2", Farm: 2}, {ID: "x", Farm: NoFarm}, {ID: "1", Farm: 1}}; !slices.Equal(n.Holdings, want) {
		t.Errorf("holdings %v, want %v", n.Holdings, want)
	}
	want := []Shipment{{Day: 2, Destination: 1, Animals: 5, Species: 2}, {Day: 8, Destination: 1, Animals: 4, Species: 1}}
	if !slices.Equal(n.Shipments, want) || n.Species[1] != "cattle" {
		t.Errorf("shipments %+v of %q", n.Shipments, n.Species)
	}
	for problem, row := range map[string]int{"both origin and destination": 3, `"x" is not among`: 2, `species "llamas"`: 4, "both certificates and a gravity": 0} {
		if len(issues) != 4 || !slices.ContainsFunc(issues, func(i ingest.Issue) bool { return i.Row == row && strings.Contains(i.Problem, problem) }) {
			t.Errorf("want %q at row %d in %+v", problem, row, issues)
		}
	}
}

func TestNothingIsGeneratedUnasked(t *testing.T) {
	if n, issues := build(t, Inputs{Population: villages(9, 1)}); len(n.Shipments)+len(issues) > 0 {
		t.Errorf("got %v and %v", n.Shipments, issues)
	}
}

func TestDegreesEqualIgraphs(t *testing.T) {
	n, _ := build(t, Inputs{Certificates: certificates(t, testenv.Shared(t, "data/cattle-transfers/transfers.csv"))})
	text, err := os.ReadFile(testenv.Shared(t, "data/cattle-transfers/expected-measures.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(n.Holdings) != len(rows)-1 {
		t.Fatalf("%d holdings, want %d (%v)", len(n.Holdings), len(rows)-1, err)
	}
	want := map[string][2]string{}
	for _, row := range rows {
		want[row[0]] = [2]string(row[1:3])
	}
	in, out := Degrees(n)
	for i, holding := range n.Holdings {
		if got := [2]string{strconv.Itoa(int(in[i])), strconv.Itoa(int(out[i]))}; got != want[holding.ID] {
			t.Fatalf("holding %s has degrees %v, want %v", holding.ID, got, want[holding.ID])
		}
	}
}
