package export

import (
	"strconv"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

var dayCounts = func() (counts []string) {
	for days := range 31 {
		counts = append(counts, strconv.Itoa(days))
	}
	return counts
}()

func certificatesTable(all *ingest.Certificates) columnar.Table[ingest.Certificate] {
	type row = ingest.Certificate
	return columnar.Table[row]{
		Name: "certificates", Description: "Each row of the movement tables, as it was read.",
		Columns: []columnar.Column[row]{
			columnar.Date("date", "The day of the movement.", func(c *row) *int32 { return &c.Day }),
			columnar.Int32("origin", "The sender's row in certificate_holdings, from 0.", func(c *row) *int32 { return &c.Origin }),
			columnar.Int32("destination", "The receiver's row there.", func(c *row) *int32 { return &c.Destination }),
			columnar.Label("species", "Their species.", all.Species, func(c *row) *uint16 { return &c.Species }),
			columnar.Int32("animals", "Head moved.", func(c *row) *int32 { return &c.Animals }),
			columnar.Label("purpose", "Why they were moved.", all.Purposes, func(c *row) *uint16 { return &c.Purpose }),
			columnar.Label("vehicle", "What carried them.", all.Vehicles, func(c *row) *int32 { return &c.Vehicle }),
			columnar.Label("owner", "Who owned them.", orUnsaid(all.Owners), func(c *row) *int32 { return &c.Owner }),
			columnar.Label("driver", "Who drove them.", orUnsaid(all.Drivers), func(c *row) *int32 { return &c.Driver }),
			columnar.Positive("shipments", "How many shipments the row stands for, if known.", func(c *row) *int32 { return &c.Shipments }),
			columnar.Label("more_days", "For a monthly total, the days that follow its date.", dayCounts, func(c *row) *uint8 { return &c.MoreDays }),
			columnar.Label("file", "The file that it came from.", all.Files, func(c *row) *uint16 { return &c.File }),
			columnar.Int32("row", "Its row there.", func(c *row) *int32 { return &c.Row }),
		},
	}
}

type certificateHolding struct {
	name string
	kind ingest.HoldingKind
}

var kindNames = []string{ingest.FarmHolding: "farm", ingest.MarketHolding: "market", ingest.SlaughterHolding: "slaughterhouse", ingest.AreaHolding: "area"}

// Certificates refer to these by number, since a farm and an area may have the same name.
var certificateHoldingsTable = columnar.Table[certificateHolding]{
	Name: "certificate_holdings", Description: "The places that certificates name.",
	Columns: []columnar.Column[certificateHolding]{
		columnar.Text("holding", "Its id, or an area's code.", func(h *certificateHolding) *string { return &h.name }),
		columnar.Label("kind", "farm, market, slaughterhouse or area.", kindNames, func(h *certificateHolding) *ingest.HoldingKind { return &h.kind }),
	},
}

func certificateNames(c *ingest.Certificates) nameLists {
	return nameLists{
		"species": &c.Species, "purposes": &c.Purposes, "vehicles": &c.Vehicles, "owners": &c.Owners, "drivers": &c.Drivers, "files": &c.Files,
	}
}

// WriteCertificates writes the tables certificates and certificate_holdings.
func (f Folder) WriteCertificates(certificates *ingest.Certificates) error {
	if err := f.writeNames("certificates", certificateNames(certificates)); err != nil {
		return err
	}
	holdings := make([]certificateHolding, len(certificates.Holdings))
	for i, name := range certificates.Holdings {
		holdings[i] = certificateHolding{name, certificates.Kinds[i]}
	}
	if err := write(f, certificateHoldingsTable, place{}, holdings); err != nil {
		return err
	}
	return write(f, certificatesTable(certificates), place{}, certificates.List)
}

// ReadCertificates reads what WriteCertificates wrote.
func (f Folder) ReadCertificates() (*ingest.Certificates, error) {
	certificates := &ingest.Certificates{}
	err := f.readNames("certificates", certificateNames(certificates))
	if err != nil {
		return nil, err
	}
	holdings, err := read(f, certificateHoldingsTable, place{})
	if err != nil {
		return nil, err
	}
	for _, holding := range holdings {
		certificates.Holdings, certificates.Kinds = append(certificates.Holdings, holding.name), append(certificates.Kinds, holding.kind)
	}
	if certificates.List, err = read(f, certificatesTable(certificates), place{}); err != nil {
		return nil, err
	}
	return certificates, nil
}
