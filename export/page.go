package export

import (
	"io"

	"github.com/hato-epi/hato/internal/atomicfile"
)

// WriteReport stores what write writes as report.html.
func (f Folder) WriteReport(write func(io.Writer) error) error {
	target, err := f.claim(File{Path: "report.html"})
	if err != nil {
		return err
	}
	return atomicfile.Write(target, write)
}
