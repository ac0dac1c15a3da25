package draft

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/table"
)

// boundaries are a file of polygons.
type boundaries struct {
	file       string
	layer      *gis.Layer
	properties []*property
	// code and name are set once they are written.
	code, name *property
}

// A property is one attribute of every feature.
type property struct {
	name   string
	values []string
	// features lists, for each value as it is matched, the features that have it.
	features map[string][]int
	numeric  bool
	// serial marks a mere numbering of the features, which any column of small numbers would match.
	serial bool
}

func holdsPolygons(layer *gis.Layer) bool {
	return slices.ContainsFunc(layer.Features, func(f gis.Feature) bool {
		_, isArea := f.Geometry.(orb.MultiPolygon)
		return isArea
	})
}

func newBoundaries(file string, layer *gis.Layer) *boundaries {
	b := &boundaries{file: file, layer: layer}
	for c, name := range layer.Columns {
		p := &property{name: name, features: map[string][]int{}, numeric: true, serial: true}
		measured := false
		for i, feature := range layer.Features {
			value := ""
			if c < len(feature.Values) {
				value = strings.TrimSpace(feature.Values[c])
			}
			if p.values = append(p.values, value); value == "" {
				continue
			}
			p.features[joinKey(value)] = append(p.features[joinKey(value)], i)
			number, err := strconv.ParseFloat(value, 64)
			p.numeric, measured = p.numeric && err == nil, measured || err == nil && number != math.Trunc(number)
			p.serial = p.serial && err == nil && number <= float64(len(layer.Features)) && (value[0] != '0' || value == "0")
		}
		if name != "" && len(p.features) > 0 && (!p.numeric || !measured) {
			b.properties = append(b.properties, p)
		}
	}
	return b
}

// share is 1 if the property tells some features apart, and less the more of them have one value.
func (p *property) share(features []int) float64 {
	values := make([]string, len(features))
	for i, feature := range features {
		values[i] = joinKey(p.values[feature])
	}
	return float64(len(distinct(values))) / float64(len(features))
}

func best(properties []*property, merit func(*property) float64) (chosen *property) {
	top := 0.0
	for _, p := range properties {
		if m := merit(p); m > top {
			chosen, top = p, m
		}
	}
	return chosen
}

func point(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (d *drafter) writeBoundaries(b *boundaries, census []*census) {
	d.start("[boundaries]", b.file, "boundaries")
	var joined *property
	kept := make([]int, len(b.layer.Features))
	for i := range kept {
		kept[i] = i
	}
	if len(census) > 0 {
		joined = census[0].join.property
		kept = d.writeFilter(b, census[0].join, kept)
	}
	// An area may be in several features, so a code that the census uses need not be quite unique.
	b.code = best(b.properties, func(p *property) float64 {
		if p == joined && p.share(kept) >= 0.9 && (p.numeric || codeWords.in(p.name)) {
			return 9
		}
		return point(p.share(kept) == 1) * (1 + 2*point(!p.serial) + 2*point(codeWords.in(p.name)) + point(p.numeric))
	})
	switch b.code {
	case nil:
		d.ask("code", "Which property tells the areas apart? None has a value of its own for each. There are: %s.", some(b.layer.Columns))
	case joined:
		d.guess("code", quote(b.code.name), "the census joins on it")
	default:
		d.guess("code", quote(b.code.name), "each of the %d areas has a value of its own", len(kept))
	}
	isWords := func(p *property) bool {
		return p != b.code && !slices.ContainsFunc(kept[:min(len(kept), 5)], func(i int) bool { return strings.ContainsAny(p.values[i], "0123456789") })
	}
	b.name = best(b.properties, func(p *property) float64 {
		return point(isWords(p) && p.share(kept) > 0.6) * (p.share(kept)/10 + point(p == joined) + point(nameWords.in(p.name)) +
			0.5*point(nameWords.in(p.name) && len(wordsOf(p.name)) == 1))
	})
	if b.name != nil {
		d.guess("name", quote(b.name.name), "it holds words, such as %s", b.name.values[kept[0]])
	}
	province := best(b.properties, func(p *property) float64 {
		groups := p.share(kept) * float64(len(kept))
		named := provinceWords.in(p.name) || table.Fold(p.name) == "name_1"
		return point(named && isWords(p) && p != b.name && groups > 1.5 && p.share(kept) <= 0.5) / groups
	})
	if province != nil {
		d.guess("province", quote(province.name), "by its name; it has %.0f values, such as %s", province.share(kept)*float64(len(kept)), province.values[kept[0]])
	}
}

func (b *boundaries) spansHalfTheWorld() bool {
	west, east := math.Inf(1), math.Inf(-1)
	for _, feature := range b.layer.Features {
		if feature.Geometry != nil {
			bound := feature.Geometry.Bound()
			west, east = min(west, bound.Left()), max(east, bound.Right())
		}
	}
	return east-west > 180
}

// writeFilter keeps one country of a map that holds many, and returns the features that are left.
func (d *drafter) writeFilter(b *boundaries, j *join, all []int) []int {
	if 3*len(j.features) > len(all) && !b.spansHalfTheWorld() {
		return all
	}
	groupOf := func(p *property) []int { return p.features[joinKey(p.values[j.features[0]])] }
	common := best(b.properties, func(p *property) float64 {
		if p == j.property || len(groupOf(p)) == 0 || len(groupOf(p)) == len(all) || len(groupOf(p)) > 2*len(j.features) {
			return 0
		}
		value := p.values[j.features[0]]
		return point(!slices.ContainsFunc(j.features, func(i int) bool { return p.values[i] != value })) * float64(len(groupOf(p)))
	})
	if common == nil {
		return all
	}
	d.guess("filter", "{ "+key(common.name)+" = "+quote(common.values[j.features[0]])+" }",
		"all the areas of the census have this value; it keeps %d of %d features", len(groupOf(common)), len(all))
	return groupOf(common)
}
