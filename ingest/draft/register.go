package draft

import (
	"cmp"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/register"
	"github.com/hato-epi/hato/internal/words"
)

// farms are the file that lists them. Its sheet is nil if it is not a table.
type farms struct {
	file  string
	sheet *sheet
}

// guessFarmColumns is the register reader's guess. Of several coordinates, it takes the first that are in degrees.
func guessFarmColumns(s *sheet) register.Guessed {
	found := register.Guess(s.header)
	for _, inDegrees := range []bool{true, false} {
		for c, heading := range s.header {
			if alone := register.Guess([]string{heading}); alone.Lon+alone.Lat != "" && isProjected(cmp.Or(s.column(c)...)) != inDegrees {
				found.Lon, found.Lat = cmp.Or(found.Lon, alone.Lon), cmp.Or(found.Lat, alone.Lat)
			}
		}
	}
	return found
}

func isProjected(coordinate string) bool {
	value, err := strconv.ParseFloat(strings.Replace(coordinate, ",", ".", 1), 64)
	return err == nil && math.Abs(value) > 360
}

func isRegister(s *sheet) bool {
	columns := guessFarmColumns(s)
	return columns.Lon != "" && columns.Lat != "" && (columns.Type != "" || farmWords.in(columns.ID) ||
		slices.ContainsFunc(s.header, func(heading string) bool {
			alone := register.Guess([]string{heading})
			return alone.Animals != "" || alone.Species != nil
		}))
}

// findRegister takes the first: a project has one.
func (d *drafter) findRegister() *farms {
	var all []*farms
	for _, s := range d.take(isRegister) {
		all = append(all, &farms{s.file, s})
	}
	for _, file := range d.points {
		all = append(all, &farms{file: file})
	}
	if len(all) == 0 {
		return nil
	}
	for _, other := range all[1:] {
		what := "a project has one register, and " + filepath.Base(all[0].file) + " was taken"
		if other.file == all[0].file {
			what = "its sheet " + other.sheet.name + " lists farms too, and a project has one register"
		}
		d.leaveOut(other.file, what)
	}
	return all[0]
}

// writeRegister returns the farms as the project will read them, or nil if it cannot yet.
func (d *drafter) writeRegister(f *farms) *ingest.Register {
	if f == nil {
		return nil
	}
	d.start("[register]", f.file, "register of farms")
	spec := &ingest.RegisterSpec{Path: absolute(f.file)}
	if s := f.sheet; s != nil {
		d.writeFormat(s, "it has coordinates and counts")
		if spec.Sheet, spec.HeaderRow = s.name, s.headerRow; s.headerRow > 0 {
			spec.HeaderRows = 2
		}
		d.writeFarmColumns(s, spec)
	} else {
		d.comment("Its columns are found by their usual names. `hato check` says which.")
	}
	known, _, err := ingest.ReadRegister(&ingest.Project{Register: spec}, nil)
	if err != nil {
		return nil // `hato check` says what is wrong
	}
	d.species = words.AppendNew(d.species, known.Species)
	return known
}

func (d *drafter) writeFarmColumns(s *sheet, spec *ingest.RegisterSpec) {
	found := guessFarmColumns(s)
	example := func(name string) string {
		return cmp.Or(s.column(slices.Index(s.header, name))...)
	}
	for _, column := range [][2]string{{"id", found.ID}, {"type", found.Type}, {"lon", found.Lon}, {"lat", found.Lat}} {
		if column[1] != "" {
			d.guess(column[0], quote(column[1]), "by its name; it holds %s", example(column[1]))
		}
	}
	spec.Lon, spec.Lat = &found.Lon, &found.Lat
	if isProjected(example(found.Lon)) {
		d.ask("crs", "Which coordinate system is this? The places are not in degrees. Write its code, such as EPSG:32718.")
	}
	switch {
	case found.Species != nil:
		d.comment("Its head are read from these columns, by their names. `hato check` stops if another column holds animals too:")
		for _, species := range slices.Sorted(maps.Keys(found.Species)) {
			d.comment("GUESS: species.%s = %s", species, list(found.Species[species]))
		}
	case found.Animals != "":
		d.comment("GUESS: animals = %s, by its name; it holds %s. `hato check` stops if that is in doubt.", quote(found.Animals), example(found.Animals))
	default:
		d.ask("animals", "Which column holds the head of each farm? There are: %s. If none does, write mean_herd in place of this key.", some(s.header))
	}
}
