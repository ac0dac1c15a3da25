package draft

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/words"
)

// A census is a table of counts that joins the boundaries.
type census struct {
	*sheet
	join *join
	// herds has one for each species of a wide table, and only one for a long table.
	herds []*herd
	// speciesColumn is -1 unless the table is long. Its speciesNames are then spelt as in spellings.
	speciesColumn           int
	speciesNames, spellings []string
	// rivals are other tables that could as well be this one.
	rivals []*census
	// others are species that the table counts, and that the default scenario's disease spares.
	others []string
}

func (c *census) species() []string {
	names := slices.Clone(c.speciesNames)
	for _, h := range c.herds {
		if c.speciesColumn < 0 {
			names = append(names, h.species)
		}
	}
	return names
}

func (c *census) hasFarms() bool {
	return slices.ContainsFunc(c.herds, func(h *herd) bool { return h.farms >= 0 || h.classes != nil })
}

// compare puts first the table that has clearly more areas, then farms, then more species.
func (c *census) compare(other *census) int {
	detail := func(of *census) int { return int(math.Round(math.Log2(float64(of.join.matched)))) }
	unknown := func(of *census) bool { return slices.Contains(of.species(), "") }
	return cmp.Or(cmp.Compare(point(unknown(c)), point(unknown(other))), cmp.Compare(detail(other), detail(c)),
		cmp.Compare(point(other.hasFarms()), point(c.hasFarms())), cmp.Compare(len(other.species()), len(c.species())))
}

// findCensus chooses the boundaries that the most detailed census joins, and a table for each species.
func (d *drafter) findCensus() (areas *boundaries, chosen []*census) {
	var all []*census
	for _, b := range d.maps {
		var found []*census
		for _, s := range d.tables {
			if c := newCensus(s, b.join(s)); c != nil {
				found = append(found, c)
			}
		}
		slices.SortStableFunc(found, (*census).compare)
		if areas == nil || len(found) > 0 && (len(all) == 0 || found[0].join.merit() > all[0].join.merit()) {
			areas, all = b, found
		}
	}
	catches := func(c *census) bool {
		return slices.ContainsFunc(c.species(), func(name string) bool { return name != "" && !slices.Contains(spared, name) })
	}
	for _, c := range all {
		if !catches(c) && !slices.Contains(c.species(), "") && slices.ContainsFunc(all, catches) {
			if !slices.ContainsFunc(all, func(other *census) bool { return other.file == c.file && catches(other) }) && !d.used[c.file] {
				d.leaveOut(c.file, "it counts "+some(c.species())+", which do not catch foot-and-mouth disease")
			}
			continue
		}
		// A species must not be counted twice, and an unknown one could be any.
		at := slices.IndexFunc(chosen, func(taken *census) bool {
			return slices.ContainsFunc(c.species(), func(name string) bool { return name == "" || slices.Contains(taken.species(), name) })
		})
		if at < 0 {
			chosen = append(chosen, c)
		} else if chosen[at].compare(c) == 0 {
			chosen[at].rivals = append(chosen[at].rivals, c)
		}
	}
	for _, b := range d.maps {
		if b != areas {
			d.leaveOut(b.file, "a project has one boundary file, and "+filepath.Base(areas.file)+" was taken")
		}
	}
	return areas, chosen
}

func (d *drafter) writeCensus(b *boundaries, all []*census, hasRegister bool) {
	if b != nil && len(all) == 0 && !hasRegister {
		d.blank()
		d.line("[[census]]")
		d.ask("path", "Which file counts the animals of each area? No table has both counts and a column of the areas' codes or names.")
	}
	anyFarms := slices.ContainsFunc(all, (*census).hasFarms)
	for _, c := range all {
		d.species = words.AppendNew(d.species, c.species())
		// Head alone fit in one table of the project file. Farms need one for each species.
		if len(c.herds) > 1 && !anyFarms && !slices.ContainsFunc(c.herds, func(h *herd) bool { return h.head < 0 }) {
			d.startCensus(b, c)
			for _, h := range c.herds {
				d.guess("species_columns."+key(h.species), c.quoted(h.head), "%s", h.evidence)
			}
			continue
		}
		for _, h := range c.herds {
			d.startCensus(b, c)
			d.writeHerd(c, h, anyFarms)
		}
	}
	if len(all) > 0 && !anyFarms {
		d.blank()
		d.line("[population]")
		d.ask("farms", "How many farms are there in all? The census counts only animals. Write a number, without quotes.")
	}
}

func (d *drafter) startCensus(b *boundaries, c *census) {
	d.start("[[census]]", c.file, "census of "+cmp.Or(some(c.species()), "a species that it does not name"))
	var sheets, files []string
	for _, rival := range c.rivals {
		if rival.file == c.file {
			sheets = append(sheets, rival.name)
		} else {
			files = append(files, rival.label())
		}
	}
	if files != nil {
		d.ask("other_file", "Is this the right file? These count the same species: %s. If it is, remove this line.", some(files))
	}
	if sheets != nil {
		d.ask("sheet", "Which sheet is the census? The keys below fit %s, but these look alike: %s.", c.name, some(sheets))
	}
	format := *c.sheet
	format.several = c.several && sheets == nil
	d.writeFormat(&format, "no other sheet has as many areas, with farms and as many species")
	d.writeJoin(b, c.sheet, c.join)
	d.writeRowFilter(b, c)
	units := slices.Clone(c.titles)
	for _, h := range c.herds {
		if h.head >= 0 {
			units = append(units, c.header[h.head])
		}
	}
	if unit := c.find("unit units unidad unidade"); unit >= 0 && len(distinct(c.column(unit))) == 1 {
		units = append(units, c.column(unit)[0])
	}
	if at := slices.IndexFunc(units, func(text string) bool { return table.ScaleIn(text) > 0 }); at >= 0 {
		d.guess("scale", strconv.FormatFloat(table.ScaleIn(units[at]), 'f', -1, 64), "the table says: %s", units[at])
	}
	if c.others != nil {
		d.comment("LEFT OUT, since they do not catch foot-and-mouth disease: %s.", some(c.others))
	}
}

// writeRowFilter chooses one row for each area and species, where the table has several.
func (d *drafter) writeRowFilter(b *boundaries, c *census) {
	const mostValues = 200
	identity := []int{c.join.column, c.speciesColumn}
	if parent := b.parent(c.sheet, c.join); parent != nil {
		identity = append(identity, parent.column)
	}
	areas := c.column(c.join.column)
	repeats := func() bool {
		keys := make([]string, len(c.rows))
		for _, column := range slices.DeleteFunc(slices.Clone(identity), func(column int) bool { return column < 0 }) {
			for i, cell := range c.column(column) {
				if c.join.property.features[joinKey(areas[i])] != nil {
					keys[i] += cell + "\x00"
				}
			}
		}
		// A few repeats are sub-regions or mistakes, which the census reader knows what to do with.
		return 10*len(distinct(keys)) < 7*filled(keys)
	}
	for column, heading := range c.header {
		values := distinct(c.column(column))
		isYears := yearWords.in(heading) && !slices.ContainsFunc(values, func(value string) bool { return yearOf(value) == 0 })
		if !repeats() {
			return
		}
		if slices.Contains(identity, column) || len(values) < 2 || len(values) > mostValues || c.isNumeric(column) && !isYears ||
			!c.variesWithin(column, c.join.column) {
			continue
		}
		name, total := "filter."+key(c.nameOf(column)), slices.IndexFunc(values, vocabulary("total todos all").in)
		switch identity = append(identity, column); {
		case isYears:
			d.guess(name, quote(slices.Max(values)), "the latest of its %d years", len(values))
		case total >= 0:
			d.guess(name, quote(values[total]), "an area has several rows, and this seems to be their total")
		default:
			d.ask(name, "An area has several rows. Which are to be read? This column has: %s.", some(values))
		}
	}
}

// variesWithin reports whether rows that agree in one column differ in another.
func (s *sheet) variesWithin(column, group int) bool {
	first, values := map[string]string{}, s.column(column)
	for i, name := range s.column(group) {
		if before, seen := first[name]; seen && name != "" && before != values[i] {
			return true
		}
		first[name] = values[i]
	}
	return false
}

func (d *drafter) writeHerd(c *census, h *herd, anyFarms bool) {
	switch {
	case c.speciesColumn >= 0:
		d.guess("species_column", c.quoted(c.speciesColumn), "its values name species")
		for i, name := range c.speciesNames {
			d.set("species_names."+key(name), quote(c.spellings[i]), "")
		}
	case h.species == "":
		d.ask("species", "Which species does it count? Write one, such as cattle, pigs or sheep.")
	default:
		d.guess("species", quote(h.species), "%s", cmp.Or(h.speciesEvidence, "the headings name it"))
	}
	if h.head < 0 {
		d.ask("animals", "Which column holds all the head? It could be: %s.", h.evidence)
	} else {
		d.guess("animals", c.quoted(h.head), "%s", h.evidence)
	}
	if h.farms >= 0 {
		d.guess("farms", c.quoted(h.farms), "by its name")
	} else if anyFarms && h.classes == nil {
		d.ask("mean_herd", "How many head has a farm of this species, on average? Its farms are not counted. Write a number, without quotes.")
	}
	for _, class := range h.classes {
		d.guess("size_classes."+quote(class.label()), c.quoted(class.column), "%s", h.classEvidence)
	}
	for _, category := range h.categories {
		d.guess("categories."+key(slug(c.header[category])), "["+c.quoted(category)+"]", "the categories add up to the head")
	}
}
