// Package prodtype matches the production types that parameters name to those of the farms, whatever their letter case.
package prodtype

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/tomlx"
)

// A Table holds the farms' types, and gathers what is wrong or assumed in fitting parameters to them.
type Table struct {
	names []string
	// treatedAs holds the second name that each type answers to.
	treatedAs []string
	declared  []string
	// defaulted marks types that the model does not know, and that took a default beside values for other types.
	defaulted []bool
	errs      []error
}

// New makes the table of a population's types. The parameters declare the types that they know, and may treat
// one type as another.
func New(names, declared []string, treatAs map[string]string) *Table {
	t := &Table{names: names, treatedAs: slices.Clone(names), declared: declared, defaulted: make([]bool, len(names))}
	for _, name := range slices.Sorted(maps.Keys(treatAs)) {
		t.CheckName("treat_as."+name, treatAs[name])
		for i := range names {
			if strings.EqualFold(names[i], name) {
				t.treatedAs[i] = treatAs[name]
			}
		}
	}
	return t
}

// Names returns the farms' types, in the order of every slice of values.
func (t *Table) Names() []string { return t.names }

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

// CheckName refuses a misspelt type, whose value would otherwise be ignored in silence.
func (t *Table) CheckName(key, name string) {
	if known := slices.Concat(t.names, t.declared); !hasName(known, name) {
		t.Refuse("%s: no farm has the production type %q; did you mean %q? If not, add it to the list \"types\"",
			key, name, tomlx.Nearest(name, known))
	}
}

// Refuse adds a problem to those that Err returns.
func (t *Table) Refuse(format string, args ...any) {
	t.errs = append(t.errs, fmt.Errorf(format, args...))
}

// Err returns every problem met so far.
func (t *Table) Err() error { return errors.Join(t.errs...) }

// Notes returns what was assumed so far.
func (t *Table) Notes() (notes []string) {
	for i, name := range t.names {
		if t.defaulted[i] {
			notes = append(notes, fmt.Sprintf("The parameters do not know the production type %q, so it is assumed to have "+
				"their default values; treat_as gives it those of another type.", name))
		}
	}
	return notes
}

// Matches says whether a list names a type, or the one that it is treated as. An empty list takes in every type.
func (t *Table) Matches(list []string, farmType int) bool {
	return len(list) == 0 || hasName(list, t.names[farmType]) || hasName(list, t.treatedAs[farmType])
}

// Optional gives each production type its value, or nil.
func Optional[T any](t *Table, key string, values map[string]T) []*T {
	keys := slices.Sorted(maps.Keys(values))
	for _, name := range keys {
		if name != tomlx.DefaultKey {
			t.CheckName(key, name)
		}
	}
	find := func(name string) *T {
		i := slices.Index(keys, name)
		if i < 0 {
			i = slices.IndexFunc(keys, func(k string) bool { return strings.EqualFold(k, name) })
		}
		if i < 0 {
			return nil
		}
		value := values[keys[i]]
		return &value
	}
	found := make([]*T, len(t.names))
	for i, name := range t.names {
		if found[i] = find(name); found[i] == nil {
			found[i] = find(t.treatedAs[i])
		}
		if found[i] == nil {
			found[i] = find(tomlx.DefaultKey)
			if found[i] != nil && len(keys) > 1 && len(t.declared) > 0 && !hasName(t.declared, t.treatedAs[i]) {
				t.defaulted[i] = true
			}
		}
	}
	return found
}

// Required gives each production type its value. A parameter that is absent is zero for all;
// one that is given must cover every type.
func Required[T any](t *Table, key string, values map[string]T) []T {
	found := make([]T, len(t.names))
	for i, value := range Optional(t, key, values) {
		if value != nil {
			found[i] = *value
		} else if len(values) > 0 {
			t.Refuse("%s has no value for the production type %q; add one, or a default", key, t.names[i])
		}
	}
	return found
}
