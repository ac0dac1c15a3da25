package export

import (
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

type testedFarmRow struct {
	farm             string
	animals, sampled int32
}

// WriteTestedFarms writes the farms under a scenario's preventive testing, given as indexes into the population's.
func (f Folder) WriteTestedFarms(scenario string, p *population.Population, farms []int32, test *params.Serology) error {
	type row = testedFarmRow
	table := columnar.Table[row]{
		Name: "tested_farms", Description: "The farms under preventive testing.",
		Columns: []columnar.Column[row]{
			columnar.Text("farm", "The farm's id.", func(r *row) *string { return &r.farm }),
			columnar.Int32("animals", "Head on the farm.", func(r *row) *int32 { return &r.animals }),
			columnar.Int32("sampled_animals", "Head sampled at each test.", func(r *row) *int32 { return &r.sampled }),
		},
	}
	rows := make([]row, len(farms))
	for i, index := range farms {
		farm := &p.Farms[index]
		rows[i] = row{farm.ID, farm.Animals, test.SampleSize(farm.Animals)}
	}
	return write(f, table, place{scenario, "farms"}, rows)
}
