package export

import (
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

var censusTable = columnar.Table[ingest.Count]{
	Name: "census", Description: "Each figure of the census by area, after any filling, spreading and projection.",
	Columns: []columnar.Column[ingest.Count]{
		columnar.Text("area", "The area's code.", func(c *ingest.Count) *string { return &c.Area }),
		columnar.Text("species", "The species counted.", func(c *ingest.Count) *string { return &c.Species }),
		columnar.Text("measure", "What is counted: animals, farms, size_class or category.", func(c *ingest.Count) *ingest.Measure { return &c.Measure }),
		columnar.Text("label", "The size class or category.", func(c *ingest.Count) *string { return &c.Label }),
		columnar.Positive("min_head", "The smallest herd of the size class.", func(c *ingest.Count) *int { return &c.MinHead }),
		columnar.Positive("max_head", "Its largest herd, unless the class is open.", func(c *ingest.Count) *int { return &c.MaxHead }),
		columnar.Int64("value", "Head or farms.", func(c *ingest.Count) *int64 { return &c.Value }),
		columnar.Text("file", "The file that it came from.", func(c *ingest.Count) *string { return &c.File }),
		columnar.Positive("row", "Its row there.", func(c *ingest.Count) *int { return &c.Row }),
	},
}

// WriteCensus writes the table census.
func (f Folder) WriteCensus(counts []ingest.Count) error {
	return write(f, censusTable, place{}, counts)
}

// ReadCensus reads what WriteCensus wrote.
func (f Folder) ReadCensus() ([]ingest.Count, error) { return read(f, censusTable, place{}) }
