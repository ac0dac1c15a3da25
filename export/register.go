package export

import (
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

func initialStateColumns[R any](initial func(*R) *params.InitialState) []columnar.Column[R] {
	var names []string
	for state := params.Susceptible; state <= params.Dead; state++ {
		names = append(names, state.String())
	}
	return []columnar.Column[R]{
		columnar.Label("state", "Its state when each outbreak starts.", names, func(r *R) *params.State { return &initial(r).State }),
		columnar.Int32("days_in", "Days already spent in that state.", func(r *R) *int32 { return &initial(r).DaysIn }),
		columnar.Positive("days_left", "Days left in it, unless they are drawn.", func(r *R) *int32 { return &initial(r).DaysLeft }),
	}
}

func initialStatesTable(p *population.Population) columnar.Table[params.InitialState] {
	type row = params.InitialState
	return columnar.Table[row]{
		Name: "initial_states", Description: "The farms that do not start susceptible.",
		Columns: append([]columnar.Column[row]{columnar.Label("farm", "The farm's id.", farmIDs(p), func(r *row) *int32 { return &r.Farm })},
			initialStateColumns(func(r *row) *row { return r })...),
	}
}

const (
	typesFromHerdsKey = "hato:types_from_herds"
	marksSyntheticKey = "hato:marks_synthetic"
)

type registerRow struct {
	id              string
	lonLat, planeKm orb.Point
	initial         params.InitialState
	animals         int32
	row, area       int32
	farmType        uint16
	synthetic       bool
}

func registerTable(r *ingest.Register) columnar.Table[registerRow] {
	type row = registerRow
	t := columnar.Table[row]{
		Name: "register", Description: "Each farm of the register, as it was read.",
		Metadata: map[string]string{projectionKey: r.Projection, typesFromHerdsKey: strconv.FormatBool(r.TypesFromHerds)},
		Columns: append([]columnar.Column[row]{
			columnar.Text("farm", "The farm's id.", func(f *row) *string { return &f.id }),
			columnar.Label("type", "Its production type.", r.Types, func(f *row) *uint16 { return &f.farmType }),
			columnar.Int32("animals", "Head.", func(f *row) *int32 { return &f.animals }),
			columnar.Positive("row", "Its row in the file.", func(f *row) *int32 { return &f.row }),
			columnar.Positive("area_number", "The row, in areas, of the area that the file gives it.", func(f *row) *int32 { return &f.area }),
			columnar.Float("lon", "Longitude on WGS84.", func(f *row) *float64 { return &f.lonLat[0] }),
			columnar.Float("lat", "Latitude on WGS84.", func(f *row) *float64 { return &f.lonLat[1] }),
			columnar.Float("x_km", "Easting, if the file is projected.", func(f *row) *float64 { return &f.planeKm[0] }),
			columnar.Float("y_km", "Northing, if the file is projected.", func(f *row) *float64 { return &f.planeKm[1] }),
		}, initialStateColumns(func(f *row) *params.InitialState { return &f.initial })...),
	}
	if r.Synthetic != nil {
		t.Metadata[marksSyntheticKey] = "true"
		t.Columns = append(t.Columns,
			columnar.Bool("synthetic", "The file marks it as made up.", func(f *row) *bool { return &f.synthetic }))
	}
	return t
}

func registerHerdsTable(r *ingest.Register) columnar.Table[ingest.RegisterHerd] {
	type row = ingest.RegisterHerd
	return columnar.Table[row]{
		Name: "register_herds", Description: "The head of each species, where the register has columns per species.",
		Columns: []columnar.Column[row]{
			columnar.Label("farm", "The farm's id.", r.IDs, func(h *row) *int32 { return &h.Farm }),
			columnar.Label("species", "The species.", r.Species, func(h *row) *uint16 { return &h.Species }),
			columnar.Int32("animals", "Head.", func(h *row) *int32 { return &h.Animals }),
		},
	}
}

// WriteRegister writes the tables register and, for a register with columns per species, register_herds.
func (f Folder) WriteRegister(r *ingest.Register) error {
	rows := make([]registerRow, len(r.IDs))
	for i, id := range r.IDs {
		rows[i] = registerRow{id: id, lonLat: r.LonLat[i], planeKm: orb.Point{math.NaN(), math.NaN()}, animals: r.Animals[i], farmType: r.Type[i]}
	}
	for i, row := range r.Rows {
		rows[i].row = row
	}
	for i, synthetic := range r.Synthetic {
		rows[i].synthetic = synthetic
	}
	for i, area := range r.Area {
		rows[i].area = area + 1
	}
	if len(r.Species) > 0 {
		if err := write(f, registerHerdsTable(r), place{}, r.Herds); err != nil {
			return err
		}
	}
	for i, place := range r.PlaneKm {
		rows[i].planeKm = place
	}
	for _, initial := range r.Initial {
		rows[initial.Farm].initial = initial
	}
	if err := f.writeNames("register", nameLists{"types": &r.Types, "species": &r.Species}); err != nil {
		return err
	}
	return write(f, registerTable(r), place{}, rows)
}

// ReadRegister reads what WriteRegister wrote.
func (f Folder) ReadRegister() (*ingest.Register, error) {
	r := new(ingest.Register)
	err := f.readNames("register", nameLists{"types": &r.Types, "species": &r.Species})
	if err != nil {
		return nil, err
	}
	if r.Projection, err = f.metadata("register", projectionKey); err != nil {
		return nil, err
	}
	fromHerds, err := f.metadata("register", typesFromHerdsKey)
	if err != nil {
		return nil, err
	}
	r.TypesFromHerds = fromHerds == "true"
	if marks, err := f.metadata("register", marksSyntheticKey); err == nil && marks == "true" {
		r.Synthetic = []bool{}
	}
	rows, err := read(f, registerTable(r), place{})
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		r.IDs, r.Type = append(r.IDs, row.id), append(r.Type, row.farmType)
		r.Animals, r.LonLat = append(r.Animals, row.animals), append(r.LonLat, row.lonLat)
		r.Rows, r.Area = append(r.Rows, row.row), append(r.Area, row.area-1)
		if r.Synthetic != nil {
			r.Synthetic = append(r.Synthetic, row.synthetic)
		}
		if r.Projection != "" {
			r.PlaneKm = append(r.PlaneKm, row.planeKm)
		}
		if row.initial.Farm = int32(i); row.initial.State != params.Susceptible {
			r.Initial = append(r.Initial, row.initial)
		}
	}
	if len(r.Species) > 0 {
		r.Herds, err = read(f, registerHerdsTable(r), place{})
	}
	return r, err
}
