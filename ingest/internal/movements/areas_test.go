package movements_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
)

// movementEnds reads the rows against three areas, two of them namesakes. It puts the ends that are areas in brackets.
func movementEnds(t *testing.T, rows string, spec ingest.MovementsSpec) (string, []ingest.Issue) {
	t.Helper()
	areas := &ingest.Areas{
		List:    []ingest.Area{{Code: "01", Name: "La Unión"}, {Code: "02", Name: "La Unión"}, {Code: "03", Name: "Sucre"}},
		Columns: []ingest.AreaColumn{{Name: "province", Text: []string{"North", "South", "South"}}},
	}
	spec.Path, spec.Origin, spec.Destination, spec.Date, spec.Animals = "moves.csv", "from", "to", "day", "n"
	project := &ingest.Project{Path: filepath.Join(t.TempDir(), "hato.toml"), Movements: []ingest.MovementsSpec{spec}}
	text := "from,from_province,to,to_province,day,n\n" + strings.ReplaceAll(rows, "\n", ",2020-01-01,5\n")
	if err := os.WriteFile(project.Resolve(spec.Path), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	got, issues, err := ingest.ReadCertificates(project, areas, nil)
	if err != nil {
		return err.Error(), issues
	}
	name := func(holding int32) string {
		if got.Kinds[holding] == ingest.AreaHolding {
			return "[" + got.Holdings[holding] + "]"
		}
		return got.Holdings[holding]
	}
	var ends []string
	for _, c := range got.List {
		ends = append(ends, fmt.Sprintf("%s>%s", name(c.Origin), name(c.Destination)))
	}
	return strings.Join(ends, " "), issues
}

func TestMovementEndsJoinAreas(t *testing.T) {
	withParents := ingest.MovementsSpec{Level: "area", OriginParent: "from_province", DestinationParent: "to_province", ParentJoinTo: "province"}
	for _, c := range []struct {
		name, rows, want, issue string
		spec                    ingest.MovementsSpec
	}{
		{name: "code or name", rows: "01,,SUCRE,\n", want: "[01]>[03]", spec: ingest.MovementsSpec{Level: "area"}},
		{name: "origin only", rows: "03,,03,\n", want: "[03]>03", spec: ingest.MovementsSpec{OriginLevel: "area"}},
		{name: "destination only", rows: "03,,03,\n", want: "03>[03]", spec: ingest.MovementsSpec{Level: "area", OriginLevel: "farm"}},
		{name: "namesakes", rows: "La Union,South,La Unión,North\n", want: "[02]>[01]", spec: withParents},
		{name: "alias", rows: "Antonio José,,01,\n", want: "[03]>[01]", spec: ingest.MovementsSpec{Level: "area", Aliases: map[string]string{"Antonio José": "Sucre"}}},
		{name: "dropped", rows: "01,,Atlantis,\n02,,03,\n", want: "[02]>[03]", issue: "Atlantis", spec: ingest.MovementsSpec{Level: "area", Unmatched: "drop"}},
	} {
		got, issues := movementEnds(t, c.rows, c.spec)
		if got != c.want || c.issue != "" && !hasIssue(issues, c.issue) {
			t.Errorf("%s: got %s with %+v, want %s", c.name, got, issues, c.want)
		}
	}
}

func TestMovementEndsThatAreNotOneAreaAreRefused(t *testing.T) {
	for _, c := range []struct{ rows, unmatched, want string }{
		{"01,,Atlantis,\n", "", `100.0%): "Atlantis" (row 2)`},
		{strings.Repeat("01,,Atlantis,\n01,,03,\n", 30), "", "30 rows with no area in the boundary file (150 head, 50.0%)"},
		{"01,,La Unnión,\n", "", `aliases = { "La Unnión" = `},
		{"La Unión,,03,\n", "", "origin_parent"},
		{"La Unión,,03,\n", "drop", "origin_parent"},
	} {
		if got, _ := movementEnds(t, c.rows, ingest.MovementsSpec{Level: "area", Unmatched: c.unmatched}); !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
