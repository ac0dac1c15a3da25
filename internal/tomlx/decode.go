package tomlx

import (
	"encoding"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Bounded is a value, such as a distribution, whose range the min and max tags are checked against.
type Bounded interface{ Bounds() (low, high float64) }

// Decode fills target from a table and returns every mistake, joined. path prefixes keys in errors;
// otherKeys are suggested beside target's own for an unknown key at the top.
//
// Fields are tagged `toml:"key"` or `toml:"key,required"`, and may have `min`, `max`, `oneof` and `default` tags.
// A struct, slice or map with a method Check() error is checked once it is filled without mistakes.
func Decode[T any](n *Node, path string, target *T, otherKeys ...string) error {
	d := decoder{root: n, otherKeys: otherKeys}
	d.value(n, path, reflect.ValueOf(target).Elem(), "")
	return errors.Join(d.errs...)
}

type decoder struct {
	root      *Node
	otherKeys []string
	errs      []error
}

func (d *decoder) fail(n *Node, path, format string, args ...any) {
	d.errs = append(d.errs, n.Errorf(path, format, args...))
}

func (d *decoder) expect(n *Node, path string, kind Kind) bool {
	if n.Kind != kind {
		found := n.Kind.String()
		if n.Kind != Table && n.Kind != List {
			found = strconv.Quote(n.Value)
		}
		d.fail(n, path, "write %s here, not %s", kind, found)
	}
	return n.Kind == kind
}

func (d *decoder) value(n *Node, path string, v reflect.Value, tag reflect.StructTag) {
	if v.Type() == reflect.TypeFor[*Node]() {
		v.Set(reflect.ValueOf(n))
		return
	}
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	before := len(d.errs)
	text, isText := v.Addr().Interface().(encoding.TextUnmarshaler)
	switch {
	case isText && (n.Kind != Table || len(keysOfStruct(v)) == 0):
		d.text(n, path, text, tag)
	case v.Kind() == reflect.Struct:
		d.table(n, path, v)
	case v.Kind() == reflect.Slice:
		d.list(n, path, v, tag)
	case v.Kind() == reflect.Map:
		d.entries(n, path, v, tag)
	default:
		d.scalar(n, path, v, tag)
	}
	if checker, ok := v.Addr().Interface().(interface{ Check() error }); ok && len(d.errs) == before {
		if err := checker.Check(); err != nil {
			d.fail(n, path, "%v", err)
		}
	}
}

func keysOfStruct(v reflect.Value) []string {
	if v.Kind() != reflect.Struct {
		return nil
	}
	return keysOf(v.Type())
}

func (d *decoder) text(n *Node, path string, target encoding.TextUnmarshaler, tag reflect.StructTag) {
	if n.Kind == Table || n.Kind == List {
		d.fail(n, path, "write one value here, not %s", n.Kind)
	} else if err := target.UnmarshalText([]byte(n.Value)); err != nil {
		d.fail(n, path, "%v", err)
	} else if bounded, ok := target.(Bounded); ok {
		low, high := bounded.Bounds()
		d.within(n, path, low, high, tag)
	}
}

func (d *decoder) table(n *Node, path string, v reflect.Value) {
	if n.Kind == List && len(n.Items) > 0 && n.Items[0].Kind == Table {
		d.fail(n, path, "there can be only one; write its heading in single brackets")
		return
	}
	if !d.expect(n, path, Table) {
		return
	}
	known := keysOf(v.Type())
	for i, key := range n.Keys {
		if slices.Contains(known, key) {
			continue
		}
		suggestions := known
		if n == d.root {
			suggestions = slices.Concat(known, d.otherKeys)
		}
		d.fail(n.Items[i], join(path, key), "unknown key; did you mean %q?", Nearest(key, suggestions))
	}
	for _, f := range fieldsOf(v.Type()) {
		child := n.Get(f.key)
		if fallback, ok := f.tag.Lookup("default"); ok && child == nil {
			child = defaultNode(fallback)
		}
		switch target := v.FieldByIndex(f.index); {
		case child != nil:
			d.value(child, join(path, f.key), target, f.tag)
		case f.required:
			d.fail(n, path, "the key %q is missing; add it", f.key)
		}
	}
}

// defaultNode reads a default tag as a TOML value, or else as bare text.
func defaultNode(text string) *Node {
	if root, err := Parse("default", []byte("v = "+text)); err == nil {
		return root.Get("v")
	}
	return &Node{Kind: Text, Value: text}
}

func (d *decoder) list(n *Node, path string, v reflect.Value, tag reflect.StructTag) {
	if n.Kind != List {
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		d.value(n, path, v.Index(0), tag)
		return
	}
	v.Set(reflect.MakeSlice(v.Type(), len(n.Items), len(n.Items)))
	for i, item := range n.Items {
		d.value(item, join(path, strconv.Itoa(i+1)), v.Index(i), tag)
	}
}

func (d *decoder) entries(n *Node, path string, v reflect.Value, tag reflect.StructTag) {
	v.Set(reflect.MakeMap(v.Type()))
	add := func(key, path string, n *Node) {
		entry := reflect.New(v.Type().Elem()).Elem()
		d.value(n, path, entry, tag)
		v.SetMapIndex(reflect.ValueOf(key).Convert(v.Type().Key()), entry)
	}
	if _, ok := v.Interface().(Defaulted); ok && n.Kind != Table {
		add(DefaultKey, path, n)
	} else if d.expect(n, path, Table) {
		for i, key := range n.Keys {
			add(key, join(path, key), n.Items[i])
		}
	}
}

func (d *decoder) scalar(n *Node, path string, v reflect.Value, tag reflect.StructTag) {
	switch v.Kind() {
	case reflect.String:
		if !d.expect(n, path, Text) {
			return
		}
		if choices := tag.Get("oneof"); choices != "" && !slices.Contains(strings.Split(choices, ","), n.Value) {
			d.fail(n, path, "%q is not a choice; write one of: %s", n.Value, strings.ReplaceAll(choices, ",", ", "))
		}
		v.SetString(n.Value)
	case reflect.Bool:
		v.SetBool(d.expect(n, path, Bool) && n.Value == "true")
	default:
		if d.expect(n, path, Number) {
			d.number(n, path, v, tag)
		}
	}
}

func (d *decoder) number(n *Node, path string, v reflect.Value, tag reflect.StructTag) {
	x, err := strconv.ParseFloat(n.Value, 64)
	whole, wholeErr := strconv.ParseInt(n.Value, 0, 64)
	switch {
	case wholeErr == nil:
		x = float64(whole)
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		d.fail(n, path, "%s is not a finite number", n.Value)
		return
	case !v.CanFloat() && (x != math.Trunc(x) || math.Abs(x) > 1<<53):
		d.fail(n, path, "write a whole number here, not %s", n.Value)
		return
	default:
		whole = int64(x)
	}
	switch {
	case v.CanFloat():
		v.SetFloat(x)
	case v.CanInt() && !v.OverflowInt(whole):
		v.SetInt(whole)
	case v.CanUint() && whole >= 0 && !v.OverflowUint(uint64(whole)):
		v.SetUint(uint64(whole))
	default:
		d.fail(n, path, "%s is out of range", n.Value)
		return
	}
	d.within(n, path, x, x, tag)
}

func (d *decoder) within(n *Node, path string, low, high float64, tag reflect.StructTag) {
	if limit, err := strconv.ParseFloat(tag.Get("min"), 64); err == nil && low < limit {
		d.fail(n, path, "%s is too small; the least allowed is %s", n.Value, tag.Get("min"))
	}
	if limit, err := strconv.ParseFloat(tag.Get("max"), 64); err == nil && high > limit {
		d.fail(n, path, "%s is too large; the most allowed is %s", n.Value, tag.Get("max"))
	}
}
