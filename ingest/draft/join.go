package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/register"
	"github.com/hato-epi/hato/internal/table"
)

// A join matches a column of a table to a property of the boundaries.
type join struct {
	column   int
	property *property
	// labels counts the column's values, and matched those that the property has too.
	labels, matched int
	features        []int
}

var trimmings = regexp.MustCompile(`^0+|\.0+$|\s*[*¹²³]+$|\s+\w{1,2}/$|\s*\(\w+\)$`)

// joinKey leaves out what the readers overlook: case, accents, leading zeros and footnote marks.
func joinKey(label string) string { return trimmings.ReplaceAllString(table.Fold(label), "") }

// merit is high for many matches that leave few of the property's values out. Codes are safer than names.
func (j *join) merit() float64 {
	return float64(j.matched) * float64(j.matched) / float64(len(j.property.features)) * (1 + 0.01*point(j.property.numeric))
}

func (b *boundaries) joinColumn(s *sheet, c int) (found *join) {
	var labels []string
	for _, label := range distinct(s.column(c)) {
		labels = append(labels, joinKey(label))
	}
	labels = distinct(labels)
	for _, p := range b.properties {
		j := &join{column: c, property: p, labels: len(labels)}
		for _, label := range labels {
			if features := p.features[label]; features != nil {
				j.matched, j.features = j.matched+1, append(j.features, features...)
			}
		}
		// Most of one side must find the other: a table may cover more than the map, or the map more than the table.
		enough := 2*j.matched > min(j.labels, len(p.features)) && j.matched >= min(2, j.labels, len(p.values))
		if p.serial && table.Fold(p.name) != table.Fold(s.header[c]) && (!codeWords.in(p.name) || !codeWords.in(s.header[c])) {
			enough = false
		}
		if enough && (found == nil || j.merit() > found.merit()) {
			found = j
		}
	}
	return found
}

// join returns the best way to join a table, or nil.
func (b *boundaries) join(s *sheet) (found *join) {
	for c, heading := range s.header {
		counts := register.SpeciesIn(heading) != "" || farmWords.in(heading) || headWords.in(heading) || yearOf(heading) > 0
		if counts && !codeWords.in(heading) && s.isNumeric(c) {
			continue
		}
		// The finest column is the one that names the most areas.
		if j := b.joinColumn(s, c); j != nil && (found == nil ||
			cmp.Or(j.matched-found.matched, cmp.Compare(point(j.property.numeric), point(found.property.numeric)), j.labels-found.labels) > 0) {
			found = j
		}
	}
	return found
}

// isCoarser reports whether each row stands for several areas.
func (j *join) isCoarser() bool { return 10*filled(j.property.values) > 14*len(j.property.features) }

// parent finds the column that tells areas of one name apart, or returns nil if none is needed or none does.
func (b *boundaries) parent(s *sheet, j *join) (found *join) {
	if j.isCoarser() || len(j.features) == j.matched || j.property == b.code {
		return nil
	}
	for c := range s.header {
		if other := b.joinColumn(s, c); other != nil && other.isCoarser() && (found == nil || other.merit() > found.merit()) {
			found = other
		}
	}
	return found
}

// aliases pairs each label that matches nothing with the one value, of those that no label matches, that is nearly it.
func (j *join) aliases(s *sheet) (pairs []string) {
	const mostTried = 200
	var strays []string
	matched := map[string]bool{}
	for _, label := range distinct(s.column(j.column)) {
		if matched[joinKey(label)] = true; j.property.features[joinKey(label)] == nil {
			strays = append(strays, label)
		}
	}
	free := slices.DeleteFunc(distinct(j.property.values), func(value string) bool { return matched[joinKey(value)] })
	if j.property.numeric || len(strays) > mostTried {
		return nil
	}
	for _, label := range strays {
		near := slices.DeleteFunc(slices.Clone(free), func(value string) bool { return !oneLetterApart(joinKey(label), joinKey(value)) })
		if len(near) == 1 {
			pairs = append(pairs, quote(label)+" = "+quote(near[0]))
		}
	}
	return pairs
}

// oneLetterApart is for words. Codes that differ in one digit are other areas.
func oneLetterApart(a, b string) bool {
	const shortest = 4
	long, short := []rune(a), []rune(b)
	if len(long) < len(short) {
		long, short = short, long
	}
	if len(short) < shortest || len(long) > len(short)+1 || strings.ContainsAny(a+b, "0123456789") {
		return false
	}
	same := 0
	for same < len(short) && long[same] == short[same] {
		same++
	}
	return same == len(short) || slices.Equal(long[same+1:], short[same+1-(len(long)-len(short)):])
}

// joinTo returns the column of the view areas that holds a property.
func (b *boundaries) joinTo(p *property) string {
	switch p {
	case b.code:
		return "area"
	case b.name:
		return "name"
	}
	return p.name
}

func (d *drafter) writeJoin(b *boundaries, s *sheet, j *join) {
	d.guess("area", s.quoted(j.column), "%d of its %d values are in %s of the boundaries", j.matched, j.labels, j.property.name)
	if j.property != b.code {
		d.set("join_to", quote(b.joinTo(j.property)), "")
	}
	if parent := b.parent(s, j); parent != nil {
		d.guess("parent", s.quoted(parent.column), "some areas share a name, and %d of its values are in %s", parent.matched, parent.property.name)
		d.set("parent_join_to", quote(b.joinTo(parent.property)), "")
	}
	if pairs := j.aliases(s); pairs != nil {
		d.guess("aliases", "{ "+strings.Join(pairs, ", ")+" }", "each is one letter from an area that has no row")
	}
	if !j.isCoarser() || j.property == b.code {
		return
	}
	d.set("weight", quote("km2"), "ASSUMED: a row stands for several areas, and its animals are spread evenly over their land")
	if slices.ContainsFunc(j.features, func(i int) bool { return b.layer.Features[i].Geometry == nil }) {
		d.set("no_geometry", quote("spread"), "ASSUMED: some areas have no outline, and the others of their row take their share")
	}
}
