package export

import (
	"maps"
	"slices"

	"github.com/hato-epi/hato/internal/columnar"
)

// nameLists are the lists that a value's rows index. They are stored whole and in order,
// so that a value read back is the very one that was written, and gives the same epidemics.
type nameLists map[string]*[]string

type listedName struct{ list, name string }

var namesTable = columnar.Table[listedName]{
	Name: "names", Description: "The order of each list of names, for Hato's own use.",
	Columns: []columnar.Column[listedName]{
		columnar.Text("list", "Which list.", func(n *listedName) *string { return &n.list }),
		columnar.Text("name", "One of its names.", func(n *listedName) *string { return &n.name }),
	},
}

func (f Folder) writeNames(owner string, lists nameLists) error {
	var rows []listedName
	for _, list := range slices.Sorted(maps.Keys(lists)) {
		for _, name := range *lists[list] {
			rows = append(rows, listedName{list, name})
		}
	}
	return write(f, namesTable, place{part: owner}, rows)
}

func (f Folder) readNames(owner string, lists nameLists) error {
	rows, err := read(f, namesTable, place{part: owner})
	if err != nil {
		return err
	}
	for _, row := range rows {
		if list := lists[row.list]; list != nil {
			*list = append(*list, row.name)
		}
	}
	return nil
}

func namesOf[T any](items []T, name func(*T) string) []string {
	names := make([]string, len(items))
	for i := range items {
		names[i] = name(&items[i])
	}
	return names
}
