package export

import (
	"io"

	"github.com/hato-epi/hato/internal/atomicfile"
)

// WritePage stores what write writes as a file that is not a table, such as a report or a plot.
func (f Folder) WritePage(path string, write func(io.Writer) error) error {
	target, err := f.claim(File{Path: path})
	if err != nil {
		return err
	}
	return atomicfile.Write(target, write)
}
