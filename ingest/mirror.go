package ingest

import (
	"fmt"
	"reflect"
)

// mirror turns a type of this package into its twin in a reader's package, or back. The readers cannot import this
// package, and an exported type cannot move to theirs without changing the API, so both declare the same fields.
//
// Fields are matched by name. Lists of the same layout are shared, since one may hold millions of certificates.
func mirror[To, From any](from From) (to To) {
	mirrorValue(reflect.ValueOf(&to).Elem(), reflect.ValueOf(from))
	return to
}

func mirrorValue(to, from reflect.Value) {
	switch kind := from.Kind(); {
	case kind == to.Kind() && from.Type().ConvertibleTo(to.Type()):
		to.Set(from.Convert(to.Type()))
	case kind == reflect.Struct:
		for _, field := range reflect.VisibleFields(from.Type()) {
			if field.Anonymous {
				continue
			}
			twin := to.FieldByName(field.Name)
			if !twin.IsValid() {
				panic(fmt.Sprintf("%s lacks the field %s of %s", to.Type(), field.Name, from.Type()))
			}
			mirrorValue(twin, from.FieldByIndex(field.Index))
		}
	case from.IsNil():
	case kind == reflect.Pointer:
		to.Set(reflect.New(to.Type().Elem()))
		mirrorValue(to.Elem(), from.Elem())
	case reflect.PointerTo(from.Type().Elem()).ConvertibleTo(reflect.PointerTo(to.Type().Elem())):
		to.Set(reflect.SliceAt(to.Type().Elem(), from.UnsafePointer(), from.Len()))
	default:
		to.Set(reflect.MakeSlice(to.Type(), from.Len(), from.Len()))
		for i := range from.Len() {
			mirrorValue(to.Index(i), from.Index(i))
		}
	}
}
