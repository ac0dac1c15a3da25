package naadsm

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

// typesIn returns the production types that an attribute lists, each spelt as on its first mention. None means all.
func (r *reader) typesIn(e *element, attr string) (types []string) {
	for name := range strings.SplitSeq(e.attr(attr), ",") {
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		if strings.EqualFold(name, params.AnyType) {
			r.refuse(e, "names the production type %q, a word that stands for all types; rename it", name)
		}
		i := slices.IndexFunc(r.Model.Types, func(known string) bool { return strings.EqualFold(known, name) })
		if i < 0 {
			i, r.Model.Types = len(r.Model.Types), append(r.Model.Types, name)
		}
		types = append(types, r.Model.Types[i])
	}
	return types
}

func (r *reader) types(e *element) []string { return r.typesIn(e, "production-type") }

func (r *reader) pair(e *element) params.Pair {
	return params.Pair{From: r.typesIn(e, "from-production-type"), To: r.typesIn(e, "to-production-type")}
}

// set gives the types a value, in place of any that they had.
func set[T any](values *params.PerType[T], types []string, value T) {
	if len(types) == 0 {
		*values = params.PerType[T]{params.AnyType: value}
		return
	}
	if *values == nil {
		*values = params.PerType[T]{}
	}
	for _, name := range types {
		(*values)[name] = value
	}
}

// unset takes the types' value away, and reports false if they would then fall back on that for all types.
func unset[T any](values *params.PerType[T], types []string) bool {
	for _, name := range types {
		delete(*values, name)
	}
	if len(types) == 0 || len(*values) == 0 {
		*values = nil
	}
	_, inherits := (*values)[params.AnyType]
	return !inherits
}

// setOptional is set for a parameter that an element may leave out, which cancels an earlier one.
func setOptional[T any](r *reader, e *element, what string, values *params.PerType[T], types []string, value T, given bool) {
	if given {
		set(values, types, value)
	} else if !unset(values, types) {
		r.refuse(e, "has no %s, though an earlier one for all production types has; name the types in that one", what)
	}
}

// otherwise gives a value to the types that a parameter leaves out, if it names any.
func otherwise[T any](values params.PerType[T], value T) {
	if _, has := values[params.AnyType]; !has && len(values) > 0 {
		values[params.AnyType] = value
	}
}

func valueFor[T any](values params.PerType[T], name string) (T, bool) {
	if value, found := values[name]; found {
		return value, true
	}
	value, found := values[params.AnyType]
	return value, found
}
