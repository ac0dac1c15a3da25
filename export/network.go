package export

import (
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

var roleNames = []string{network.Keeper: "farm", network.Market: "market", network.Slaughterhouse: "slaughterhouse"}

func holdingsTable(p *population.Population) columnar.Table[network.Holding] {
	type row = network.Holding
	return columnar.Table[row]{
		Name: "holdings", Description: "The places that send or receive animals.",
		Columns: []columnar.Column[row]{
			columnar.Text("holding", "The id that movements use.", func(h *row) *string { return &h.ID }),
			columnar.Label("farm", "Its farm, if it is in the population.", farmIDs(p), func(h *row) *int32 { return &h.Farm }),
			columnar.Label("role", "farm, market or slaughterhouse.", roleNames, func(h *row) *network.Role { return &h.Role }),
		},
	}
}

func movementsTable(n *network.Network) columnar.Table[network.Shipment] {
	type row = network.Shipment
	holdings := namesOf(n.Holdings, func(h *network.Holding) string { return h.ID })
	return columnar.Table[row]{
		Name: "movements", Description: "Shipments of animals.",
		Columns: []columnar.Column[row]{
			columnar.Date("date", "The day of the shipment.", func(s *row) *int32 { return &s.Day }),
			columnar.Label("origin", "The holding that sent the animals.", holdings, func(s *row) *int32 { return &s.Origin }),
			columnar.Label("destination", "The holding that received them.", holdings, func(s *row) *int32 { return &s.Destination }),
			columnar.Label("species", "Their species.", n.Species, func(s *row) *uint16 { return &s.Species }),
			columnar.Int32("animals", "Head moved.", func(s *row) *int32 { return &s.Animals }),
			columnar.Label("purpose", "Why they were moved.", n.Purposes, func(s *row) *uint16 { return &s.Purpose }),
			columnar.Label("vehicle", "What carried them.", n.Vehicles, func(s *row) *int32 { return &s.Vehicle }),
			columnar.Label("owner", "Who owned them.", orUnsaid(n.Owners), func(s *row) *int32 { return &s.Owner }),
			columnar.Label("driver", "Who drove them.", orUnsaid(n.Drivers), func(s *row) *int32 { return &s.Driver }),
			columnar.Bool("assigned", "Its record names an area: the farm at that end is drawn, not known.", func(s *row) *bool { return &s.Assigned }),
			columnar.Bool("generated", "Drawn from the gravity model: no certificate records it.", func(s *row) *bool { return &s.Generated }),
		},
	}
}

// orUnsaid lets a list that the records never use be left out.
func orUnsaid(names []string) []string {
	if len(names) == 0 {
		return []string{""}
	}
	return names
}

func networkNames(n *network.Network) nameLists {
	return nameLists{"species": &n.Species, "purposes": &n.Purposes, "vehicles": &n.Vehicles, "owners": &n.Owners, "drivers": &n.Drivers}
}

// WriteNetwork writes the tables holdings and movements. p is nil when the project has no farms.
func (f Folder) WriteNetwork(n *network.Network, p *population.Population) error {
	if err := f.writeNames("network", networkNames(n)); err != nil {
		return err
	}
	if err := write(f, holdingsTable(p), place{}, n.Holdings); err != nil {
		return err
	}
	return write(f, withPlainEnds(movementsTable(n), n), place{}, n.Shipments)
}

// withPlainEnds writes holdings as plain text: few repeat within a row group, so a dictionary only costs time.
// The table that it returns is for writing only.
func withPlainEnds(table columnar.Table[network.Shipment], n *network.Network) columnar.Table[network.Shipment] {
	ids := namesOf(n.Holdings, func(h *network.Holding) string { return h.ID })
	for i, column := range table.Columns {
		switch column.Name {
		case "origin":
			table.Columns[i] = columnar.Text(column.Name, column.Description, func(s *network.Shipment) *string { return &ids[s.Origin] })
		case "destination":
			table.Columns[i] = columnar.Text(column.Name, column.Description, func(s *network.Shipment) *string { return &ids[s.Destination] })
		}
	}
	return table
}

// ReadNetwork reads what WriteNetwork wrote for the same population.
func (f Folder) ReadNetwork(p *population.Population) (*network.Network, error) {
	n := &network.Network{}
	err := f.readNames("network", networkNames(n))
	if err != nil {
		return nil, err
	}
	if n.Holdings, err = read(f, holdingsTable(p), place{}); err != nil {
		return nil, err
	}
	if n.Shipments, err = read(f, movementsTable(n), place{}); err != nil {
		return nil, err
	}
	return n, nil
}
