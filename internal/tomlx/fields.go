package tomlx

import (
	"reflect"
	"slices"
	"strings"
)

// A field is a struct field with a toml tag.
type field struct {
	key      string
	index    []int
	required bool
	tag      reflect.StructTag
}

func fieldsOf(t reflect.Type) []field {
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		options := strings.Split(f.Tag.Get("toml"), ",")
		if f.IsExported() && options[0] != "" && options[0] != "-" {
			fields = append(fields, field{options[0], f.Index, slices.Contains(options[1:], "required"), f.Tag})
		}
	}
	return fields
}

// Keys lists the keys of the struct T.
func Keys[T any]() []string { return keysOf(reflect.TypeFor[T]()) }

func keysOf(t reflect.Type) []string {
	var keys []string
	for _, f := range fieldsOf(t) {
		keys = append(keys, f.key)
	}
	return keys
}

func join(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}
