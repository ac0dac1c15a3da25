package ingest

import (
	"reflect"
	"slices"
	"testing"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/boundaries"
	"github.com/hato-epi/hato/ingest/internal/census"
	"github.com/hato-epi/hato/ingest/internal/movements"
	"github.com/hato-epi/hato/ingest/internal/register"
)

// fieldsOf lists the name and kind of every field beneath a type.
func fieldsOf(t reflect.Type, path string) (fields []string) {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		return fieldsOf(t.Elem(), path+" "+t.Kind().String())
	case reflect.Struct:
		for _, field := range reflect.VisibleFields(t) {
			if !field.Anonymous {
				fields = append(fields, fieldsOf(field.Type, path+"."+field.Name)...)
			}
		}
		slices.Sort(fields)
		return fields
	default:
		return []string{path + " " + t.Kind().String()}
	}
}

func checkTwins[Ours, Theirs any](t *testing.T) {
	t.Helper()
	ours, theirs := reflect.TypeFor[Ours](), reflect.TypeFor[Theirs]()
	if a, b := fieldsOf(ours, ""), fieldsOf(theirs, ""); !slices.Equal(a, b) {
		t.Errorf("%s and %s must have the same fields:\n%q\n%q", ours, theirs, a, b)
	}
}

func TestReadersHaveTheSameFields(t *testing.T) {
	checkTwins[BoundariesSpec, boundaries.Spec](t)
	checkTwins[AreaTableSpec, boundaries.TableSpec](t)
	checkTwins[CensusSpec, census.Spec](t)
	checkTwins[MovementsSpec, movements.Spec](t)
	checkTwins[RegisterSpec, register.Spec](t)
	checkTwins[Areas, areajoin.Areas](t)
	checkTwins[Count, census.Count](t)
	checkTwins[Certificates, movements.Certificates](t)
	checkTwins[Register, register.Register](t)
}

func TestMirrorSharesLongListsAndKeepsEmptyApartFromNil(t *testing.T) {
	found := &movements.Certificates{List: []movements.Certificate{{Day: 1}, {Animals: 7}}}
	got := mirror[*Certificates](found)
	if found.List[0].Day = 2; !slices.Equal(got.List, []Certificate{{Day: 2}, {Animals: 7}}) || got.Kinds != nil {
		t.Errorf("got %+v", got)
	}
	ours := []MovementsSpec{{TableFormat: TableFormat{Sheet: "2023"}, Markets: []string{}}}
	theirs := mirror[[]movements.Spec](ours)
	if theirs[0].Sheet != "2023" || !reflect.DeepEqual(mirror[[]MovementsSpec](theirs), ours) {
		t.Errorf("got %+v", theirs)
	}
	if mirror[*areajoin.Areas]((*Areas)(nil)) != nil {
		t.Error("nil areas became some")
	}
}
