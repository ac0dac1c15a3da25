package register

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

type registerColumns struct {
	id, farmType, animals, lon, lat, status, daysIn, daysLeft, area, synthetic table.Column

	// state has Hato's own name for disease states, but may hold provinces: its values decide.
	state table.Column
	// rivals may count animals, beside a column that was taken for the count by a vague name.
	rivals        []table.Column
	sizeIsGuessed bool

	species [][]table.Column // for each of Register.Species
	// unclear columns name a species, but may be part of its count or lie beside it. They must hold no animals.
	unclear []table.Column
}

func (r *registerReader) findColumns() {
	c, spec := &r.columns, r.spec
	c.id, c.farmType = r.column("id", spec.ID, usualID), r.column("type", spec.Type, usualType)
	c.animals, c.status = r.column("animals", spec.Animals, usualAnimals), r.column("status", spec.Status, usualStatus)
	c.daysIn, c.daysLeft = r.column("days_in", spec.DaysIn, usualDaysIn), r.column("days_left", spec.DaysLeft, usualDaysLeft)
	c.area = r.column("area", spec.Area, "")
	c.synthetic, c.state = r.column("synthetic", spec.Synthetic, "synthetic"), table.NoColumn
	if found := usualColumns(r.rows.Header(), "state estado"); len(found) > 0 && spec.Status == nil {
		c.state = found[0]
	}
	if _, hasPoints := r.rows.(*registerFeatures); !hasPoints {
		c.lon, c.lat = r.column("lon", spec.Lon, usualLon), r.column("lat", spec.Lat, usualLat)
		if c.lon == table.NoColumn || c.lat == table.NoColumn {
			r.refuseHeader(`the coordinates were not found; name their columns in [register], as in lon = "..." and lat = "...". The columns are %q`, r.rows.Header())
		}
	}
	for _, species := range slices.Sorted(maps.Keys(spec.Species)) {
		var columns []table.Column
		for _, name := range spec.Species[species] {
			columns = append(columns, r.column("species", &name, ""))
		}
		r.Species, c.species = append(r.Species, species), append(c.species, columns)
	}
	if r.Species != nil && spec.Animals == nil {
		c.animals = table.NoColumn
	}
	if r.Species == nil && (spec.Animals == nil || *spec.Animals == "") {
		r.findSpecies()
	}
	if r.Species == nil && c.animals != table.NoColumn && spec.Animals == nil {
		r.findRivals()
	}
	if r.Species == nil && c.animals == table.NoColumn && spec.MeanHerd == nil {
		r.refuseHeader(`the head counts were not found; name their column in [register], as in animals = "...", `+
			`or one for each species, as in species = { cattle = "...", pigs = "..." }. `+
			`If the file has none, mean_herd = 40 assumes 40 head on each farm. The columns are %q`, r.rows.Header())
	}
}

// column finds the column that a key names or, without the key, the one with the likeliest name.
func (r *registerReader) column(key string, named *string, usual string) table.Column {
	header := r.rows.Header()
	if named != nil {
		if *named == "" {
			return table.NoColumn
		}
		i := slices.Index(header, *named)
		if i < 0 {
			i = slices.IndexFunc(header, func(cell string) bool { return table.Fold(cell) == table.Fold(*named) })
		}
		if t, ok := r.rows.(*table.Table); ok {
			column, err := t.Column(*named)
			r.headerProblems.Add(err)
			return column
		}
		if i < 0 {
			r.refuseHeader("there is no column %q; %s", *named, table.Choices(*named, header))
		}
		return table.Column(i)
	}
	found := usualColumns(header, usual)
	if key == "animals" && len(found) == 0 {
		found = countColumns(header)
	}
	if len(found) == 0 {
		return table.NoColumn
	}
	if len(found) > 1 {
		first, second := header[found[0]], header[found[1]]
		doubt := fmt.Sprintf("the columns %q and %q could both be %s", first, second, key)
		// Degrees can be checked; a wrong count, or the wrong pair under a crs, cannot.
		unsafe := key == "animals" && r.spec.Species == nil || r.spec.CRS != "" && (key == "lon" || key == "lat")
		if unsafe || table.Fold(first) == table.Fold(second) {
			r.refuseHeader("%s; choose in [register], as in %s = %q", doubt, key, first)
		}
		r.record(doubt, fmt.Sprintf("read %q; the key %s chooses another", first, key))
	}
	if key != "animals" || r.spec.Species == nil {
		r.guesses = append(r.guesses, fmt.Sprintf("%s = %q", key, header[found[0]]))
	}
	return found[0]
}

// findRivals looks for other counts when the guessed one has a name that does not say what it counts.
func (r *registerReader) findRivals() {
	c, header := &r.columns, r.rows.Header()
	name := strings.Join(headerWords(header[c.animals]), "")
	c.sizeIsGuessed = name == "size"
	if !slices.Contains([]string{"size", "unitsize", "total", "population", "poblacion", "populacao"}, name) {
		return
	}
	for i, cell := range header {
		isCount, namesAnimals := namesCount(cell, animalWords)
		_, namesStock := namesCount(cell, strings.Fields("cows vacas stock herd flock rebano hato efetivo existencias"))
		_, namesLabel := namesCount(cell, strings.Fields("id type tipo code codigo"))
		mayCount := isCount || c.sizeIsGuessed && !namesLabel && (namesAnimals || namesStock || SpeciesIn(cell) != "")
		if column := table.Column(i); mayCount && column != c.id && column != c.farmType {
			c.rivals = append(c.rivals, column)
		}
	}
}

func (r *registerReader) recordGuesses() {
	if len(r.guesses) > 0 && !r.isHerdFile {
		r.record("columns were found by their names", "guessed "+strings.Join(r.guesses, ", "))
	}
}

// findSpecies takes the columns whose names say a species and nothing else.
func (r *registerReader) findSpecies() {
	c := &r.columns
	var keys, all []string
	for _, species := range usualSpecies {
		isSpecies := func(word string) bool { return slices.Contains(strings.Fields(species.words), word) }
		var plain []table.Column
		var names []string
		for i, cell := range r.rows.Header() {
			words := headerWords(cell)
			if !slices.ContainsFunc(words, isSpecies) {
				continue
			}
			names = append(names, fmt.Sprintf("%q", cell))
			if slices.ContainsFunc(words, func(word string) bool { return !isSpecies(word) && !slices.Contains(headWords, word) }) || plain != nil {
				c.unclear = append(c.unclear, table.Column(i))
			} else {
				plain = []table.Column{table.Column(i)}
			}
		}
		if names != nil {
			all = append(all, fmt.Sprintf("%s = [%s]", species.name, strings.Join(names, ", ")))
		}
		if plain != nil {
			r.Species, c.species = append(r.Species, species.name), append(c.species, plain)
			keys = append(keys, fmt.Sprintf("%s = %q", species.name, r.rows.Header()[plain[0]]))
		}
	}
	r.speciesKeys = "species = { " + strings.Join(all, ", ") + " }"
	switch {
	case r.Species != nil:
		r.record("the project names no columns of head counts", "read as species = { "+strings.Join(keys, ", ")+" }; no other column is counted")
	case c.animals != table.NoColumn:
		c.unclear = nil
	case c.unclear != nil:
		r.refuseHeader("say which columns add up to each species; in [register], write those that do from: %s", r.speciesKeys)
	}
}

func (r *registerReader) refuseHeader(format string, args ...any) {
	r.headerProblems.Add(&problem.Problem{File: r.spec.Path, Message: fmt.Sprintf(format, args...)})
}
