package export

import (
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/network"
)

type traceRow struct {
	network.Contact
	direction, basis string
}

// WriteTrace writes traced contacts to a Parquet file outside the output folder.
func WriteTrace(path string, n *network.Network, contacts []network.Contact) error {
	type row = traceRow
	rows := make([]row, len(contacts))
	for i, contact := range contacts {
		rows[i] = row{contact, "out", "recorded"}
		if contact.Ingoing {
			rows[i].direction = "in"
		}
		if contact.Generated {
			rows[i].basis = "generated (not real)"
		} else if contact.Assigned {
			rows[i].basis = "assigned (farms not real)"
		}
	}
	holdings := namesOf(n.Holdings, func(h *network.Holding) string { return h.ID })
	return columnar.Table[row]{
		Name: "trace", Description: "The shipments on chains to and from one holding.",
		Columns: []columnar.Column[row]{
			columnar.Text("direction", "in: the chain ends at the holding. out: it starts there.", func(r *row) *string { return &r.direction }),
			columnar.Int32("steps", "Shipments in the shortest such chain.", func(r *row) *int32 { return &r.Steps }),
			columnar.Date("date", "The day of the shipment.", func(r *row) *int32 { return &r.Day }),
			columnar.Label("origin", "The holding that sent the animals.", holdings, func(r *row) *int32 { return &r.Origin }),
			columnar.Label("destination", "The holding that received them.", holdings, func(r *row) *int32 { return &r.Destination }),
			columnar.Label("species", "Their species.", n.Species, func(r *row) *uint16 { return &r.Species }),
			columnar.Int32("animals", "Head moved.", func(r *row) *int32 { return &r.Animals }),
			columnar.Label("vehicle", "What carried them.", n.Vehicles, func(r *row) *int32 { return &r.Vehicle }),
			columnar.Text("basis", "Whether a certificate records it between these holdings.", func(r *row) *string { return &r.basis }),
		},
	}.Write(path, rows)
}
