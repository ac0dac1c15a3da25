package ingest

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/words"
)

// Unused returns a sentence for each key that the scenario sets or varies, and that can have no effect on farms of
// some production types and species, with movements or without. A preset's own keys are not named.
func (s *Scenario) Unused(types, species []string, hasMovements bool) (notes []string) {
	idle := idleParameters(s.Model, hasMovements)
	all := tomlx.Encode(s.Model)
	var reasons []string
	keysOf := map[string][]string{}
	for _, key := range words.AppendNew(slices.Clone(s.varied), s.given) {
		reason := cmp.Or(s.switchedOff(all, key), idle.why(key), s.noSuchFarms(all, key, types, species))
		// These say whether a section or a rule holds at all.
		selects := slices.Contains([]string{"enabled", "kind", "from", "to"}, key[strings.LastIndex(key, ".")+1:])
		if reason != "" && !selects {
			reasons, keysOf[reason] = words.AppendNew(reasons, []string{reason}), append(keysOf[reason], key)
		}
	}
	for _, reason := range reasons {
		const mostNamed = 4
		keys := keysOf[reason]
		named := strings.Join(keys[:min(len(keys), mostNamed)], ", ")
		if len(keys) > mostNamed {
			named += fmt.Sprintf(" and %d more", len(keys)-mostNamed)
		}
		notes = append(notes, fmt.Sprintf("No effect from %s: %s.", named, reason))
	}
	return notes
}

// switchedOff passes over the keys beside a scenario's own enabled = false, which are plainly kept for later.
func (s *Scenario) switchedOff(all *tomlx.Node, key string) string {
	node, path := all, ""
	for part := range strings.SplitSeq(key, ".") {
		node, path = node.Get(part), path+part+"."
		off := path == "costs." && node == nil || node.Get("enabled") != nil && node.Get("enabled").Value == "false"
		meant := slices.Contains(s.given, path+"enabled") && !slices.Contains(s.varied, key) || slices.Contains(s.varied, path+"enabled")
		if off && !meant {
			return path + "enabled is false"
		}
	}
	return ""
}

// noSuchFarms finds a value by type, or a size term, that no farm takes.
func (s *Scenario) noSuchFarms(all *tomlx.Node, key string, types, species []string) string {
	parts, names, what := strings.Split(key, "."), types, "is of the type"
	if parts[0] == "kernel_spread" && len(parts) == 4 {
		parts, names, what = parts[:3], species, "keeps"
	}
	last := len(parts) - 1
	table := all
	for _, part := range parts[:last] {
		if item, err := strconv.Atoi(part); err == nil && table != nil && item >= 1 && item <= len(table.Items) {
			table = table.Items[item-1]
		} else {
			table = table.Get(part)
		}
	}
	fold := func(list []string, name string) int {
		return slices.IndexFunc(list, func(other string) bool { return strings.EqualFold(other, name) })
	}
	name := parts[last]
	if parts[0] == "costs" || parts[0] == "treat_as" || table == nil || fold(table.Keys, name) < 0 ||
		name != params.AnyType && fold(s.Model.Types, name) < 0 {
		return ""
	}
	farms := prodtype.New(names, s.Model.Types, s.Model.TreatAs)
	keys := map[string]string{}
	for _, k := range table.Keys {
		keys[k] = k
	}
	if slices.ContainsFunc(prodtype.Optional(farms, key, keys), func(k *string) bool { return k != nil && strings.EqualFold(*k, name) }) {
		return ""
	}
	if name == params.AnyType {
		return "each type of farm has a value of its own there; to change them all, write one value in place of the table"
	}
	return fmt.Sprintf("no farm %s %q", what, name)
}
