package population

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/problem"
)

// mostHead is the most animals of a species in one area, and so on one farm.
const mostHead = math.MaxInt32

// A stock is what the census says of one species in one area.
type stock struct {
	file        string
	row         int
	area        string
	species     string
	head, farms int64
	classes     []sizeClass // from small to large
	categories  []category
	issues      []ingest.Issue
	counted     bool // the census gives its farms
	toppedUp    bool // the figures are what is left beyond the register

	// By herd, in the order of their farms: the farm within the area, the head, and the head before size shares were met.
	farmOf, sizes, drawn []int32
	alone                int // herds, the first ones, that have a farm to themselves
}

type sizeClass struct {
	minHead, maxHead int64
	farms            int64
	// spread is how far above minHead herds tend to lie, relative to other classes.
	spread float64
}

func newSizeClass(minHead, maxHead, farms int64) sizeClass {
	if minHead = max(1, minHead); maxHead == 0 {
		return sizeClass{minHead: minHead, maxHead: mostHead, farms: farms, spread: float64(minHead)}
	}
	return sizeClass{minHead: minHead, maxHead: maxHead, farms: farms, spread: float64(maxHead-minHead+1) / 2}
}

type category struct {
	name string
	head int64
}

func (s *stock) refuse(format string, args ...any) error {
	return &ingest.Problem{File: s.file, Row: s.row, Message: s.subject() + fmt.Sprintf(format, args...)}
}

func (s *stock) note(what, action string) {
	s.issues = append(s.issues, ingest.Issue{File: s.file, Row: s.row, Problem: s.subject() + what, Action: action})
}

func (s *stock) subject() string {
	if s.toppedUp {
		return fmt.Sprintf("area %s, %s beyond the register: ", s.area, s.species)
	}
	return fmt.Sprintf("area %s, %s: ", s.area, s.species)
}

func bySpecies(s *stock, name string) int { return cmp.Compare(s.species, name) }

// gatherStocks returns the stocks of each area, in the order of their species' names.
func gatherStocks(areas *ingest.Areas, counts []ingest.Count) ([][]*stock, error) {
	index := make(map[string]int, len(areas.List))
	for i, area := range areas.List {
		index[area.Code] = i
	}
	var problems problem.List
	stocks := make([][]*stock, len(areas.List))
	for _, c := range counts {
		fresh := stock{file: c.File, row: c.Row, area: c.Area, species: c.Species}
		area, known := index[c.Area]
		if !known {
			problems.Add(fresh.refuse("the boundaries have no such area"))
			continue
		}
		i, found := slices.BinarySearchFunc(stocks[area], c.Species, bySpecies)
		if !found {
			stocks[area] = slices.Insert(stocks[area], i, new(fresh))
		}
		problems.Add(stocks[area][i].add(c))
	}
	return stocks, problems.Err()
}

func (s *stock) add(c ingest.Count) error {
	s.counted = s.counted || c.Measure == ingest.MeasureFarms || c.Measure == ingest.MeasureSizeClass
	switch c.Measure {
	case ingest.MeasureAnimals:
		s.head += c.Value
	case ingest.MeasureFarms:
		s.farms += c.Value
	case ingest.MeasureSizeClass:
		if c.MinHead > mostHead || c.MaxHead > mostHead || c.MaxHead != 0 && c.MaxHead < max(1, c.MinHead) {
			return s.refuse("size class %q holds no possible herd", c.Label)
		}
		s.classes = append(s.classes, newSizeClass(int64(c.MinHead), int64(c.MaxHead), c.Value))
		slices.SortStableFunc(s.classes, func(a, b sizeClass) int { return cmp.Compare(a.minHead, b.minHead) })
	case ingest.MeasureCategory:
		s.addToCategory(c.Label, c.Value)
	default:
		return s.refuse("%q is not a measure of a census", c.Measure)
	}
	if c.Value < 0 || max(c.Value, s.head, s.farms) > mostHead {
		return s.refuse("%d is not a possible count of %s; it must be from 0 to %d", c.Value, c.Measure, mostHead)
	}
	return nil
}

func (s *stock) addToCategory(name string, head int64) {
	i, found := slices.BinarySearchFunc(s.categories, name, func(c category, name string) int { return cmp.Compare(c.name, name) })
	if !found {
		s.categories = slices.Insert(s.categories, i, category{name: name})
	}
	s.categories[i].head += head
}
