package sql

import (
	"slices"
	"testing"
	"time"

	"github.com/hato-epi/hato/internal/manifest"
)

func TestStatementsEndWhereDuckDBEndsThem(t *testing.T) {
	db := open(t, smallStudy(t))
	for _, hiding := range []string{
		`$a$'$a$`, `$a$;$$;$b$;$a$`, `$ñ1$;$ñ1$`, `1 /* /* */ ' */`, `1 /* /* */ ; */`, `E'\';'`, `E'a''\';'`, `'\'`,
		`1 AS a$b$`, `1 AS "';"`, "1 -- '\r", `date'2020-01-01' || '\'`,
	} {
		text := "SELECT " + hiding + "; SELECT 2 --'"
		parsed, err := db.parse(t.Context(), text)
		must(t, err)
		if got := allStatements(text); parsed.queries != 2 || len(got) != 2 || got[1] != " SELECT 2 --'" {
			t.Errorf("%s: DuckDB finds %+v, and the splitter %q", text, parsed, got)
		}
		_, err = db.OneQuery(t.Context(), text)
		wantError(t, err, "one query")
	}
	_, err := db.OneQuery(t.Context(), "SELECT 1) UNION (SELECT 2")
	wantError(t, err, "syntax error")
	_, err = db.OneQuery(t.Context(), "PIVOT farms ON type USING count(*); -- the end")
	must(t, err)
}

func TestAConditionIsConfined(t *testing.T) {
	folder := smallStudy(t)
	contents, err := manifest.Read(folder)
	must(t, err)
	for condition, want := range map[string]string{
		`$a$'$a$ <> '') FROM candidates; SELECT farm_index, true, (true --'`: "one condition",
		`true /* /* */ ' */); SELECT 0, true, (true --'`:                     "one condition",
		"true) OR (false":                      "one condition",
		"true) FROM candidates\x00":            "one condition",
		"farm IN (SELECT farm FROM farm_risk)": "can read only farms, areas and centrality, not farm_risk",
		"farm IN (SELECT farm FROM herds)":     "not herds",
	} {
		_, err := SelectFarms(t.Context(), folder, contents.Steps, condition)
		wantError(t, err, want)
	}
	got, err := SelectFarms(t.Context(), folder, contents.Steps, "farm IN ('a', $x$;'$x$) /* /* ; */ ) */")
	if err != nil || !slices.Equal(got, []int32{0}) {
		t.Errorf("got %v, %v", got, err)
	}
	defer func(usual time.Duration) { conditionTimeLimit = usual }(conditionTimeLimit)
	conditionTimeLimit = 50 * time.Millisecond
	_, err = SelectFarms(t.Context(), folder, contents.Steps, "animals < (SELECT sum(hash(range)) FROM range(10000000000000))")
	wantError(t, err, "the limit for a condition")
}

func TestSlurmsZeroMeansAllMemory(t *testing.T) {
	folder := smallStudy(t)
	t.Setenv("SLURM_MEM_PER_NODE", "0")
	wantOutput(t, open(t, folder), CSV, "SELECT count(DISTINCT range) AS n FROM range(100000)", "n\n100000\n")
}
