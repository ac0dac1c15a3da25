package ingest

import (
	"errors"
	"slices"

	"github.com/hato-epi/hato/internal/catalog"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/words"
)

// Studies names the tables by which the project asks for studies, such as "compare" and "risk.vaccination".
func (p *Project) Studies() []string {
	tables := []string{"compare", "surveillance", "sensitivity", "calibrate", "risk.introduction", "risk.vaccination"}
	for table := range catalog.All() {
		tables = words.AppendNew(tables, []string{table})
	}
	return slices.DeleteFunc(tables, func(table string) bool { return !p.Has(table) })
}

// checkStudyKeys checks the tables whose keys a study declares itself, and names them all, given or not.
func checkStudyKeys(root *tomlx.Node) (tables []string, err error) {
	for table, entry := range catalog.All() {
		if entry.Keys.Check == nil {
			continue
		}
		if tables = append(tables, table); root.Get(table) != nil {
			err = errors.Join(err, entry.Keys.Check(root.Get(table), table))
		}
	}
	return tables, err
}

// StudyKeys reads the table of a study that declares its keys itself. The project must have the table.
func StudyKeys[T any](p *Project, table string) (*T, error) {
	keys := new(T)
	return keys, tomlx.Decode(p.root.Get(table), table, keys)
}
