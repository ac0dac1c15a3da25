package export

import (
	"errors"

	"github.com/hato-epi/hato/engine/risk/vaccination"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// WriteBlank writes the main tables without data, so that their columns can be described before any run.
func (f Folder) WriteBlank(scenario string) error {
	p, areas, n := &population.Population{}, &ingest.Areas{}, &network.Network{}
	at := place{scenario, "blank"}
	return errors.Join(
		f.WriteAreas(areas),
		f.WriteCensus(nil),
		f.WriteIssues("blank", nil),
		write(f, farmsTable(p, areas), place{}, nil),
		write(f, herdsTable(p), place{}, nil),
		write(f, initialStatesTable(p), place{}, nil),
		f.WriteNetwork(n, p),
		f.WriteMeasures(n, &network.Measures{}),
		f.WriteGravityFit(&network.GravityFit{}),
		write(f, iterationsTable(), at, nil),
		write(f, reachedTable(areas), at, nil),
		write(f, dailyTable(), at, nil),
		write(f, eventsTable(nil), at, nil),
		write(f, usageTable(&params.Model{}, nil), at, nil),
		write(f, burdensTable(p, areas), at, nil),
		write(f, costsTable(), at, nil),
		write(f, reproductionTable(p), at, nil),
		f.WriteComparisons(nil),
		f.WriteSurveillance(nil, nil, nil, ""),
		f.WriteSensitivity(nil, nil),
		f.WriteCalibration(nil, nil, nil),
		f.WriteIntroduction(&ingest.IntroductionSpec{}, nil, nil),
		f.WriteIndexSource(scenario, ""),
		f.WriteVaccinationRisk(&ingest.VaccinationRiskSpec{}, nil, &vaccination.Assessment{}),
		f.WriteTestedFarms(scenario, p, nil, &params.Serology{}),
	)
}
