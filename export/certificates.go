package export

import (
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

func certificatesTable(all *ingest.Certificates) columnar.Table[ingest.Certificate] {
	type row = ingest.Certificate
	return columnar.Table[row]{
		Name: "certificates", Description: "Each row of the movement tables, as it was read.",
		Columns: []columnar.Column[row]{
			columnar.Date("date", "The day of the movement.", func(c *row) *int32 { return &c.Day }),
			columnar.Label("origin", "The holding that sent the animals.", all.Holdings, func(c *row) *int32 { return &c.Origin }),
			columnar.Label("destination", "The holding that received them.", all.Holdings, func(c *row) *int32 { return &c.Destination }),
			columnar.Label("species", "Their species.", all.Species, func(c *row) *uint16 { return &c.Species }),
			columnar.Int32("animals", "Head moved.", func(c *row) *int32 { return &c.Animals }),
			columnar.Label("purpose", "Why they were moved.", all.Purposes, func(c *row) *uint16 { return &c.Purpose }),
			columnar.Label("vehicle", "What carried them.", all.Vehicles, func(c *row) *int32 { return &c.Vehicle }),
			columnar.Label("file", "The file that it came from.", all.Files, func(c *row) *uint16 { return &c.File }),
			columnar.Int32("row", "Its row there.", func(c *row) *int32 { return &c.Row }),
		},
	}
}

func certificateNames(c *ingest.Certificates) nameLists {
	return nameLists{"holdings": &c.Holdings, "species": &c.Species, "purposes": &c.Purposes, "vehicles": &c.Vehicles, "files": &c.Files}
}

// WriteCertificates writes the table certificates.
func (f Folder) WriteCertificates(certificates *ingest.Certificates) error {
	if err := f.writeNames("certificates", certificateNames(certificates)); err != nil {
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
	if certificates.List, err = read(f, certificatesTable(certificates), place{}); err != nil {
		return nil, err
	}
	return certificates, nil
}
