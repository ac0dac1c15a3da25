package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/words"
)

// layers are a scenario's parameters before they are joined. Every way of setting one ends in own, and every model
// comes from the method model, so a value means the same in a file, under extends, in a sweep and in a study.
type layers struct {
	// preset and file, a NAADSM parameter file, may be nil.
	preset, file, own *tomlx.Node
}

func (l layers) base() *tomlx.Node {
	if l.preset == nil || l.file == nil {
		return cmp.Or(l.preset, l.file)
	}
	return tomlx.Merge(withoutKeysOf(l.file, withoutOtherCurrency(l.preset, l.file)), l.file)
}

// model joins the layers. path and otherKeys are for errors, as in tomlx.Decode.
func (l layers) model(path string, otherKeys ...string) (*params.Model, error) {
	ownPrices, ownKernel := withoutOtherCurrency(l.preset, l.own), withoutOtherKernel(l.preset, l.own)
	base, model := layers{ownPrices, l.file, nil}.base(), new(params.Model)
	err := tomlx.Decode(tomlx.Merge(withoutOtherKernel(base, l.own), respell(base, l.own, "")), path, model, otherKeys...)
	if costs := model.Costs; costs != nil && !costs.Enabled {
		model.Costs = nil
	} else if costs != nil && ownPrices != l.preset {
		costs.Caveats = append(costs.Caveats, "A scenario that gives costs.currency has only its own prices, none of the preset's.")
	}
	if kernel := model.KernelSpread; kernel != nil && kernel.Enabled && ownKernel != l.preset {
		model.Caveats = append(model.Caveats, ownKernelCaveat)
	}
	return model, err
}

// lay puts a scenario's table over that of the one that it extends.
func lay(parent, table *tomlx.Node) *tomlx.Node {
	parent = withoutOtherKernel(withoutOtherCurrency(parent, table), table)
	named := tomlx.Merge(parent, table)
	preset, _ := presetOf(named, cmp.Or(named.Get("preset"), new(tomlx.Node)).Value) // reading the scenario says what is wrong
	return over(preset, parent, table, "")
}

// withoutOtherCurrency drops a preset's prices when those laid over it name their own currency, so that none are mixed.
func withoutOtherCurrency(preset, top *tomlx.Node) *tomlx.Node {
	if costs := top.Get("costs"); preset != nil && costs != nil && costs.Get("currency") != nil {
		_, preset = preset.Split([]string{"costs"})
	}
	return preset
}

const ownKernelCaveat = "A scenario that gives kernel_spread.form has only its own kernel: none of the preset's size terms, range or scale."

// withoutOtherKernel drops a kernel when the one laid over it names its form: its numbers hold only with its own size terms.
func withoutOtherKernel(base, top *tomlx.Node) *tomlx.Node {
	if base.Get("kernel_spread") != nil && top.Get("kernel_spread").Get("form") != nil {
		_, base = base.Split([]string{"kernel_spread"})
	}
	return base
}

// respell writes the production types of top as base does. Otherwise a value for "cattle" would stand beside
// that for "Cattle" instead of replacing it.
func respell(base, top *tomlx.Node, path string) *tomlx.Node {
	if base == nil || top.Kind != tomlx.Table {
		return top
	}
	spelt := *top
	spelt.Keys, spelt.Items = slices.Clone(top.Keys), slices.Clone(top.Items)
	for i, key := range top.Keys {
		spelt.Keys[i] = spelling(base, path, key)
		spelt.Items[i] = respell(base.Get(spelt.Keys[i]), top.Items[i], path+key+".")
	}
	return &spelt
}

// spelling returns a key of the table at a path as that table writes it, if the key can be the name of a type.
func spelling(table *tomlx.Node, path, key string) string {
	const depthOfTypes = 2 // section, parameter, type
	if table == nil || table.Get(key) != nil || strings.Count(path, ".") < depthOfTypes && path != "treat_as." {
		return key
	}
	if at := slices.IndexFunc(table.Keys, func(k string) bool { return strings.EqualFold(k, key) }); at >= 0 {
		return table.Keys[at]
	}
	return key
}

// set returns own with a value at a dotted key, as if the scenario had written it there. base is what lies beneath own.
func set(base, own *tomlx.Node, path, key string, value *tomlx.Node) (*tomlx.Node, error) {
	if key == "" {
		return over(base, own, value, path), nil
	}
	first, rest, _ := strings.Cut(key, ".")
	if list := cmp.Or(own, base); list != nil && list.Kind == tomlx.List {
		if item, err := strconv.Atoi(first); err == nil {
			if item < 1 || item > len(list.Items) {
				return nil, fmt.Errorf("there is no item %d in a list of %d", item, len(list.Items))
			}
			// A list replaces the one beneath it, so it must keep the other items.
			changed, err := set(nil, list.Items[item-1], path+first+".", rest, value)
			if err != nil {
				return nil, err
			}
			return tomlx.Set(list, first, changed)
		}
	}
	own = forEveryType(base, own)
	first = spelling(own, path, first)
	changed, err := set(base.Get(spelling(base, path, first)), own.Get(first), path+first+".", rest, value)
	if err != nil {
		return nil, err
	}
	return tomlx.Set(own, first, changed)
}

// over lays top over own, which will itself be laid over base.
func over(base, own, top *tomlx.Node, path string) *tomlx.Node {
	if own == nil || top.Kind != tomlx.Table {
		return top
	}
	own = forEveryType(base, own)
	changes := *respell(own, top, path)
	changes.Items = slices.Clone(changes.Items)
	for i, key := range changes.Keys {
		changes.Items[i] = over(base.Get(spelling(base, path, key)), own.Get(key), changes.Items[i], path+key+".")
	}
	return tomlx.Merge(own, &changes)
}

// forEveryType spells out a lone value that replaces a table by type, before one type is given another value.
// As a mere default, it would let the table's values for the other types come back.
func forEveryType(table, value *tomlx.Node) *tomlx.Node {
	if table == nil || value == nil || table.Kind != tomlx.Table || value.Kind == tomlx.Table {
		return value
	}
	keys := words.AppendNew(slices.Clone(table.Keys), []string{tomlx.DefaultKey})
	return &tomlx.Node{Keys: keys, Items: slices.Repeat([]*tomlx.Node{value}, len(keys)), File: value.File, Line: value.Line}
}

// With returns the scenario with some of its parameters, or of its index, changed. Errors name the source.
func (s *Scenario) With(source string, settings ...Setting) (*Scenario, error) {
	varied, base := *s, s.layers.base()
	varied.varied = slices.Clone(s.varied)
	for _, setting := range settings {
		parsed, err := tomlx.Parse(source, []byte("v = "+setting.Value))
		if err == nil {
			varied.layers.own, err = set(base, varied.layers.own, "", setting.Key, parsed.Get("v"))
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", setting.Key, err)
		}
		varied.varied = append(varied.varied, leafKeys(parsed.Get("v"), setting.Key)...)
	}
	var indexErr, err error
	own, parameters := cmp.Or(varied.layers.own, new(tomlx.Node)).Split([]string{"index"})
	if index := own.Get("index"); index != nil {
		indexErr, varied.HasIndex = tomlx.Decode(tomlx.Merge(tomlx.Encode(&s.Index), index), "index", &varied.Index), true
	}
	varied.layers.own = parameters
	varied.Model, err = varied.layers.model("")
	return &varied, errors.Join(indexErr, err)
}

// leafKeys lists the dotted keys of the values under a path. Tables in a list count from 1.
func leafKeys(node *tomlx.Node, path string) (keys []string) {
	if len(node.Items) == 0 || node.Kind == tomlx.List && node.Items[0].Kind != tomlx.Table {
		return []string{path}
	}
	for i, item := range node.Items {
		name := strconv.Itoa(i + 1)
		if node.Kind == tomlx.Table {
			name = node.Keys[i]
		}
		keys = append(keys, leafKeys(item, strings.TrimPrefix(path+"."+name, "."))...)
	}
	return keys
}
