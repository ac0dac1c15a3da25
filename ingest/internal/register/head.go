package register

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/words"
)

// isMissing says whether a cell gives no count: it is empty, or has a mark such as NA.
func (r *registerReader) isMissing(c table.Column) bool {
	text := r.rows.Text(c)
	if text != "" && text[0] >= '0' && text[0] <= '9' {
		return false
	}
	if r.isWithheld(c) {
		return true
	}
	return slices.Contains([]string{"", "na", "n/a", "nan", "null", "?", "unknown", "sin dato", "sin datos", "sem dados"},
		strings.ToLower(text))
}

// isWithheld is true of a mark such as "...", and of a spreadsheet's error, whose text reads as empty.
func (r *registerReader) isWithheld(c table.Column) bool {
	t, ok := r.rows.(*table.Table)
	return ok && t.Mark(c) == table.Withheld
}

// assumeHead stands in for a missing count.
func (r *registerReader) assumeHead(c table.Column) int64 {
	if r.spec.MeanHerd == nil {
		r.refuse(c, "the head count is missing; to assume one, set mean_herd in [register], as in mean_herd = 40")
		return 0
	}
	r.assumedCounts++
	return int64(math.Round(*r.spec.MeanHerd))
}

// speciesHead adds up the columns of one species. Beside other columns of counts, an empty cell is no animals.
func (r *registerReader) speciesHead(columns []table.Column) (head int64) {
	isGiven := func(c table.Column) bool { return !r.isMissing(c) }
	isMarked := func(c table.Column) bool { return r.rows.Text(c) != "" || r.isWithheld(c) }
	if !slices.ContainsFunc(columns, isGiven) &&
		(slices.ContainsFunc(columns, isMarked) || len(r.Species) == 1 && r.spec.MeanHerd != nil) {
		return r.assumeHead(columns[0])
	}
	for _, c := range columns {
		if isMarked(c) {
			head += r.count(c)
		} else {
			r.blankCounts++
		}
	}
	return head
}

// checkRivals stops when a vague name, such as "size", was taken beside a column that seems to count animals.
func (r *registerReader) checkRivals() {
	r.columns.rivals = slices.DeleteFunc(r.columns.rivals, func(c table.Column) bool {
		n, err := r.rows.Count(c)
		if err != nil || n == 0 {
			return false
		}
		header := r.rows.Header()
		r.problems.list.Add(r.rows.Problem(c, fmt.Sprintf(
			"this column and %q could both be the head count; choose in [register], as in animals = %q",
			header[r.columns.animals], header[c])))
		return true
	})
}

func (r *registerReader) recordHead() {
	if r.assumedCounts > 0 {
		r.record(words.Count(r.assumedCounts, "head count is missing", "head counts are missing"),
			words.Sprintf("ASSUMED to be %d head each, as mean_herd says", int64(math.Round(*r.spec.MeanHerd))))
	}
	if r.columns.sizeIsGuessed && !r.isHerdFile {
		r.record(fmt.Sprintf("the column %q could hold head or hectares", r.rows.Header()[r.columns.animals]),
			"ASSUMED to be head; the key animals confirms it, or names another column")
	}
}

func (r *registerReader) count(c table.Column) int64 {
	n, err := r.rows.Count(c)
	if err != nil && r.columns.sizeIsGuessed && c == r.columns.animals {
		err = fmt.Errorf("%w; if this column holds hectares, name the head counts with the key animals, or set "+
			`animals = "" and mean_herd`, err)
	}
	r.problems.Add(err)
	return n
}

// readHead adds the farm's herds, and returns its total.
func (r *registerReader) readHead(farm int32) int32 {
	var total int64
	problemsBefore, assumedBefore := r.problems.Len(), r.assumedCounts
	for species, columns := range r.columns.species {
		head := r.speciesHead(columns)
		if total += head; head > 0 {
			r.Herds = append(r.Herds, Herd{Farm: farm, Animals: int32(head), Species: uint16(species)})
		}
	}
	switch c := r.columns.animals; {
	case r.Species == nil && r.isMissing(c):
		total = r.assumeHead(c)
	case r.Species == nil:
		total = r.count(c)
		r.checkRivals()
	case r.isMissing(c) || r.assumedCounts > assumedBefore:
	case r.count(c) != total && r.problems.Len() == problemsBefore:
		r.refuse(c, fmt.Sprintf("the columns of %s add up to %d; name the right columns with the key animals or species",
			strings.Join(r.Species, ", "), total))
	}
	r.columns.unclear = slices.DeleteFunc(r.columns.unclear, func(c table.Column) bool {
		text := r.rows.Text(c)
		holdsAnimals := strings.ContainsAny(text, "123456789")
		if holdsAnimals {
			r.problems.list.Add(r.rows.Problem(c, "it is unclear whether to count this column; in [register], "+
				"write the columns that add up to each species from: "+r.speciesKeys))
		}
		return holdsAnimals
	})
	if total > math.MaxInt32 {
		r.refuse(r.columns.animals, "no farm has so many animals; check the keys animals and scale")
	}
	return int32(total)
}
