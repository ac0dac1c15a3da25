package boundaries

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// applyFilter keeps the features that pass boundaries.filter. Case and accents do not matter.
func applyFilter(layer *gis.Layer, spec *Spec) error {
	all := len(layer.Features)
	finder := boundaryReader{file: spec.Path, properties: layer.Columns}
	for _, name := range slices.Sorted(maps.Keys(*spec.Filter)) {
		property, err := finder.findProperty(name)
		if err != nil {
			return err
		}
		at, found := slices.Index(layer.Columns, property), map[string]string{}
		for _, f := range layer.Features {
			found[table.Fold(f.Values[at])] = f.Values[at]
		}
		wanted, values := map[string]bool{}, (*spec.Filter)[name]
		var missing []string
		for _, value := range values {
			wanted[table.Fold(value)] = true
			if _, ok := found[table.Fold(value)]; !ok {
				missing = append(missing, fmt.Sprintf("no feature has %s = %q; %s",
					property, value, table.Choices(value, slices.Sorted(maps.Values(found)))))
			}
		}
		if len(values) == 0 {
			return fmt.Errorf("filter lists no value for %s; add one", name)
		} else if len(missing) == len(values) {
			return fmt.Errorf("filter keeps nothing: %s", missing[0])
		}
		for _, what := range missing {
			layer.Issues = append(layer.Issues,
				problem.Issue{File: spec.Path, Problem: "filter: " + what, Action: "ignored"})
		}
		layer.Features = slices.DeleteFunc(layer.Features, func(f gis.Feature) bool {
			return !wanted[table.Fold(f.Values[at])]
		})
	}
	if left := all - len(layer.Features); left > 0 {
		layer.Issues = append(layer.Issues, problem.Issue{File: spec.Path, Action: "left out",
			Problem: fmt.Sprintf("features that do not pass the filter: %d", left)})
	}
	return nil
}

// checkSpan refuses a map that is too wide for one projection.
func (r *boundaryReader) checkSpan(features []feature) error {
	var areas areajoin.Areas
	for _, f := range features {
		if r.codeOf(f) != "" {
			areas.List = append(areas.List, areajoin.Area{Shape: f.shape})
		}
	}
	if bound, ok := areas.Extent(); !ok || bound.Right()-bound.Left() <= 180 {
		return nil
	}
	message := "the areas span more than 180° of longitude; keep one country with the filter key, or check the crs key"
	if property, values := r.countryProperty(features); property != "" {
		key := property
		if !bareKey.MatchString(key) {
			key = fmt.Sprintf("%q", key)
		}
		message += fmt.Sprintf(". The values of %s are %s. For the first, add to [boundaries]:\n  filter = { %s = %q }",
			property, areajoin.ListFirstFew(values), key, values[0])
	}
	return &problem.Problem{File: r.file, Message: message}
}

var (
	bareKey     = regexp.MustCompile(`^[\w-]+$`)
	countryName = regexp.MustCompile(`^(iso.?a?[23]?|country.*|cntr.*|pais|admin|adm0.*|gid_0|name_0|shapegroup)$`)
)

// countryProperty returns the property that most likely names countries, and its values: one with a usual name, or else
// the one with the fewest values.
func (r *boundaryReader) countryProperty(features []feature) (best string, values []string) {
	bestRank := 0
	for _, name := range r.properties {
		var found []string
		seen := map[string]bool{"": true}
		for _, f := range features {
			if text := f.properties[name].text; !seen[text] {
				seen[text], found = true, append(found, text)
			}
		}
		rank := len(features) + 1 - len(found)
		if countryName.MatchString(table.Fold(name)) {
			rank = len(features) + len(found)
		}
		if len(found) > 1 && rank > bestRank {
			best, values, bestRank = name, found, rank
		}
	}
	return best, values
}
