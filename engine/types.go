package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/tomlx"
)

// A typeTable matches the production types that parameters name to those of the farms, whatever their letter case.
type typeTable struct {
	names []string
	// treatedAs holds the second name that each type answers to.
	treatedAs []string
	declared  []string
	// defaulted marks types that the model does not know, and that took a default beside values for other types.
	defaulted []bool
	errs      []error
}

func newTypeTable(names []string, model *params.Model) *typeTable {
	t := &typeTable{names: names, treatedAs: slices.Clone(names), declared: model.Types, defaulted: make([]bool, len(names))}
	for _, name := range slices.Sorted(maps.Keys(model.TreatAs)) {
		t.checkName("treat_as."+name, model.TreatAs[name])
		for i := range names {
			if strings.EqualFold(names[i], name) {
				t.treatedAs[i] = model.TreatAs[name]
			}
		}
	}
	return t
}

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

// checkName refuses a misspelt type, whose value would otherwise be ignored in silence.
func (t *typeTable) checkName(key, name string) {
	if known := slices.Concat(t.names, t.declared); !hasName(known, name) {
		t.errs = append(t.errs, fmt.Errorf("%s: no farm has the production type %q; did you mean %q? If not, add it to the list \"types\"",
			key, name, tomlx.Nearest(name, known)))
	}
}

func (t *typeTable) notes() (notes []string) {
	for i, name := range t.names {
		if t.defaulted[i] {
			notes = append(notes, fmt.Sprintf("The parameters do not know the production type %q, so it is assumed to have "+
				"their default values; treat_as gives it those of another type.", name))
		}
	}
	return notes
}

// optionalByType gives each production type its value, or nil.
func optionalByType[T any](t *typeTable, key string, values params.PerType[T]) []*T {
	keys := slices.Sorted(maps.Keys(values))
	for _, name := range keys {
		if name != params.AnyType {
			t.checkName(key, name)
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
			found[i] = find(params.AnyType)
			if found[i] != nil && len(keys) > 1 && len(t.declared) > 0 && !hasName(t.declared, t.treatedAs[i]) {
				t.defaulted[i] = true
			}
		}
	}
	return found
}

// byType gives each production type its value. A parameter that is absent is zero for all;
// one that is given must cover every type.
func byType[T any](t *typeTable, key string, values params.PerType[T]) []T {
	found := make([]T, len(t.names))
	for i, value := range optionalByType(t, key, values) {
		if value != nil {
			found[i] = *value
		} else if len(values) > 0 {
			t.errs = append(t.errs, fmt.Errorf("%s has no value for the production type %q; add one, or a default", key, t.names[i]))
		}
	}
	return found
}
