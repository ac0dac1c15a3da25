package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/hato-epi/hato/internal/testenv"
)

func TestColombiaMatchesItsCensus(t *testing.T) {
	s := study{t, t.TempDir()}
	hato(t, "init", "--example", "colombia", s.folder).want(t, exitOK)
	for _, name := range []string{"census-2023.xlsx", "municipalities.geojson"} {
		source, err := filepath.Abs(testenv.Shared(t, "data/colombia/"+name))
		if err == nil {
			err = os.Symlink(source, s.path(name))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	s.run("population").want(t, exitOK)
	s.wantRows("SELECT count(*), count(DISTINCT farm), sum(animals) FROM farms", "620807,620807,29642539")
	s.wantRows(`
		WITH built AS (
			SELECT area, 'farms' AS measure, NULL AS label, count(*) AS value FROM farms GROUP BY area
			UNION ALL SELECT area, 'animals', NULL, sum(animals) FROM farms GROUP BY area
			UNION ALL SELECT area, 'category', category, sum(herds.animals) FROM herds JOIN farms USING (farm) GROUP BY area, category
		), counted AS (
			SELECT area, measure, label, value FROM census WHERE measure <> 'size_class' AND value > 0
		)
		SELECT count(*) FROM ((FROM built EXCEPT FROM counted) UNION ALL (FROM counted EXCEPT FROM built))`, "0")
	s.wantRows(`SELECT regexp_extract(problem, '\d{5}') FROM data_issues WHERE problem LIKE '%size classes%' ORDER BY 1`, "05475\n05873\n27495")
}
