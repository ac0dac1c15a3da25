package export

import (
	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

const projectionKey = "hato:projection"

func farmsTable(p *population.Population, areas *ingest.Areas) columnar.Table[population.Farm] {
	type row = population.Farm
	return columnar.Table[row]{
		Name: "farms", Description: "Every farm of the study.",
		Metadata: map[string]string{geoParquetKey: geoParquet("Point"), projectionKey: p.Projection},
		Columns: []columnar.Column[row]{
			columnar.Text("farm", "The farm's id.", func(f *row) *string { return &f.ID }),
			columnar.Label("area", "The code of its area.", areaCodes(areas), func(f *row) *int32 { return &f.Area }),
			columnar.Label("type", "Its production type.", p.Types, func(f *row) *uint16 { return &f.Type }),
			columnar.Int32("animals", "Head of all species.", func(f *row) *int32 { return &f.Animals }),
			columnar.Float("lon", "Longitude on WGS84.", func(f *row) *float64 { return &f.Lon }),
			columnar.Float("lat", "Latitude on WGS84.", func(f *row) *float64 { return &f.Lat }),
			columnar.Bool("synthetic", "Made up from census counts: not a real address.", func(f *row) *bool { return &f.Synthetic }),
			columnar.Float("x_km", "Easting in the plane in which distances are measured.", func(f *row) *float64 { return &f.XKm }),
			columnar.Float("y_km", "Northing in that plane.", func(f *row) *float64 { return &f.YKm }),
			pointColumn(func(f *row) orb.Point { return orb.Point{f.Lon, f.Lat} }),
		},
	}
}

func herdsTable(p *population.Population) columnar.Table[population.Herd] {
	type row = population.Herd
	return columnar.Table[row]{
		Name: "herds", Description: "Each farm's animals, by species and category.",
		Columns: []columnar.Column[row]{
			columnar.Label("farm", "The farm's id.", farmIDs(p), func(h *row) *int32 { return &h.Farm }),
			columnar.Label("species", "The species.", p.Species, func(h *row) *uint16 { return &h.Species }),
			columnar.Label("category", "The age and sex category.", p.Categories, func(h *row) *uint16 { return &h.Category }),
			columnar.Int32("animals", "Head.", func(h *row) *int32 { return &h.Animals }),
		},
	}
}

func farmIDs(p *population.Population) []string {
	if p == nil {
		return nil
	}
	return namesOf(p.Farms, func(f *population.Farm) string { return f.ID })
}

func populationNames(p *population.Population) nameLists {
	return nameLists{"types": &p.Types, "species": &p.Species, "categories": &p.Categories}
}

// WritePopulation writes the tables farms, herds and initial_states. areas is nil when the project has no boundaries.
func (f Folder) WritePopulation(p *population.Population, areas *ingest.Areas) error {
	if err := f.writeNames("population", populationNames(p)); err != nil {
		return err
	}
	if err := write(f, initialStatesTable(p), place{}, p.Initial); err != nil {
		return err
	}
	// The two large tables are written side by side, but claimed in a fixed order.
	farms, herds := farmsTable(p, areas), herdsTable(p)
	farmsPath, err := f.claim(place{}.file(farms.Name))
	if err != nil {
		return err
	}
	herdsPath, err := f.claim(place{}.file(herds.Name))
	if err != nil {
		return err
	}
	var group errgroup.Group
	group.Go(func() error { return farms.Write(farmsPath, p.Farms) })
	group.Go(func() error { return herds.Write(herdsPath, p.Herds) })
	return group.Wait()
}

// ReadPopulation reads what WritePopulation wrote for the same areas.
func (f Folder) ReadPopulation(areas *ingest.Areas) (*population.Population, error) {
	p := &population.Population{}
	err := f.readNames("population", populationNames(p))
	if err != nil {
		return nil, err
	}
	if p.Projection, err = f.ReadProjection(); err != nil {
		return nil, err
	}
	if p.Farms, err = read(f, farmsTable(p, areas), place{}); err != nil {
		return nil, err
	}
	if p.Herds, err = read(f, herdsTable(p), place{}); err != nil {
		return nil, err
	}
	if p.Initial, err = read(f, initialStatesTable(p), place{}); err != nil {
		return nil, err
	}
	return p, nil
}

// ReadProjection returns the population's projection without reading its farms.
func (f Folder) ReadProjection() (string, error) { return f.metadata("farms", projectionKey) }
