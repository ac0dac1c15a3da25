package census

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/table"
)

// A Spec has the fields of ingest.CensusSpec, which explains them.
type Spec struct {
	Path string
	input.Format
	areajoin.Keys

	Species        string
	SpeciesColumn  string
	SpeciesNames   map[string]string
	SpeciesColumns map[string]string

	Animals        string
	Farms          string
	FarmsScale     float64
	MeanHerd       float64
	SizeClasses    map[string]string
	Categories     map[string][]string
	CategoryColumn string
	ZeroMarks      []string

	Weight         string
	SpeciesWeights []SpeciesWeight
	Growth         []Growth
	Unmatched      string
	NoGeometry     string
}

// A SpeciesWeight has the fields of ingest.SpeciesWeight, which explains them.
type SpeciesWeight struct {
	Species []string
	Weight  string
	AtLeast map[string]float64
	AtMost  map[string]float64
}

// A Growth has the fields of ingest.CensusGrowth, which explains them.
type Growth struct {
	Species        []string // all, when empty
	From           string
	To             string
	PercentPerYear string
	Years          float64
}

const (
	dropAnimals   = "drop"
	spreadAnimals = "spread"
)

// Check reports a growth that is given in neither way, or in both.
func (g *Growth) Check() error {
	byRatio := g.From != "" && g.To != "" && g.PercentPerYear == "" && g.Years == 0
	byRate := g.From == "" && g.To == "" && g.PercentPerYear != "" && g.Years > 0
	if !byRatio && !byRate {
		return errors.New("give growth either as from and to, or as percent_per_year and years")
	}
	return nil
}

// Check reports keys that are missing or that contradict one another.
func (s *Spec) Check() error {
	countsFarms, wide := s.Farms != "" || len(s.SizeClasses) > 0, len(s.SpeciesColumns) > 0
	ways := []bool{strings.TrimSpace(s.Species) != "", s.SpeciesColumn != "", wide}
	switch {
	case len(slices.DeleteFunc(ways, func(given bool) bool { return !given })) != 1:
		return errors.New("give one of species, species_column and species_columns")
	case wide && (s.Animals != "" || countsFarms || len(s.Categories) > 0):
		return errors.New("species_columns names only head counts; to use animals, farms, size_classes or categories, write one [[census]] for each species")
	case len(s.SpeciesNames) > 0 && s.SpeciesColumn == "":
		return errors.New("species_names needs species_column")
	case s.CategoryColumn != "" && len(s.Categories) > 0:
		return errors.New("give category_column or categories, not both")
	case countsFarms && s.MeanHerd != 0:
		return errors.New("mean_herd is for a census that does not count farms; remove it, or remove farms and size_classes")
	}
	if err := errors.Join(s.Keys.Check(), checkSpeciesKeys(s.SpeciesColumns), checkSpeciesKeys(s.SpeciesNames)); err != nil {
		return err
	}
	_, err := s.figures()
	return err
}

func checkSpeciesKeys(sources map[string]string) error {
	used := map[string]bool{}
	for _, species := range slices.Sorted(maps.Keys(sources)) {
		source := table.Fold(sources[species])
		if strings.TrimSpace(species) == "" || source == "" {
			return errors.New("neither a species nor its name in the table can be empty")
		}
		if used[source] {
			return fmt.Errorf("%q is named twice, so it would be counted twice", sources[species])
		}
		used[source] = true
	}
	return nil
}

// A censusFigure is a kind of Count and the columns that add up to it.
type censusFigure struct {
	kind    Count
	columns []string
}

// figures lists what to read from each row: animals first, then farms, size classes by size and categories by name.
func (s *Spec) figures() ([]censusFigure, error) {
	figures := []censusFigure{{Count{Measure: MeasureAnimals}, []string{s.Animals}}}
	if len(s.SpeciesColumns) > 0 {
		return []censusFigure{{kind: figures[0].kind}}, nil // each species has its own column
	}
	if s.Farms != "" {
		figures = append(figures, censusFigure{Count{Measure: MeasureFarms}, []string{s.Farms}})
	}
	classes, err := s.sizeClassFigures()
	if err != nil {
		return nil, err
	}
	figures = append(figures, classes...)
	for _, name := range slices.Sorted(maps.Keys(s.Categories)) {
		if strings.TrimSpace(name) == "" {
			return nil, errors.New("a category needs a name")
		}
		figures = append(figures, censusFigure{Count{Measure: MeasureCategory, Label: name}, s.Categories[name]})
	}
	return figures, checkFigureColumns(figures)
}

func checkFigureColumns(figures []censusFigure) error {
	used := map[[2]string]bool{}
	for _, figure := range figures {
		if len(figure.columns) == 0 || slices.ContainsFunc(figure.columns, func(c string) bool { return strings.TrimSpace(c) == "" }) {
			return fmt.Errorf("%q must name a column", cmp.Or(figure.kind.Label, string(figure.kind.Measure)))
		}
		for _, column := range figure.columns {
			key := [2]string{string(figure.kind.Measure), table.Fold(column)}
			if used[key] {
				return fmt.Errorf("column %q is named twice, so it would be counted twice", column)
			}
			used[key] = true
		}
	}
	return nil
}

var sizeClassLabel = regexp.MustCompile(`^\s*(\d{1,9})\s*(?:(\+)|[-–]\s*(\d{1,9}))?\s*$`)

func (s *Spec) sizeClassFigures() ([]censusFigure, error) {
	var classes []censusFigure
	for _, label := range slices.Sorted(maps.Keys(s.SizeClasses)) {
		m := sizeClassLabel.FindStringSubmatch(label)
		if m == nil {
			return nil, fmt.Errorf(`size class %q is not a range of head; write it as "1-50" or "501+"`, label)
		}
		least, _ := strconv.Atoi(m[1])
		class := Count{Measure: MeasureSizeClass, Label: label, MinHead: max(1, least)}
		if m[2] == "" {
			if class.MaxHead, _ = strconv.Atoi(cmp.Or(m[3], m[1])); class.MaxHead < class.MinHead {
				return nil, fmt.Errorf("size class %q holds no herd; write the smaller number first, and end at 1 or more", label)
			}
		}
		classes = append(classes, censusFigure{class, []string{s.SizeClasses[label]}})
	}
	slices.SortStableFunc(classes, func(a, b censusFigure) int { return cmp.Compare(a.kind.MinHead, b.kind.MinHead) })
	for i := 1; i < len(classes); i++ {
		if lower, upper := classes[i-1].kind, classes[i].kind; lower.MaxHead == 0 || lower.MaxHead >= upper.MinHead {
			return nil, fmt.Errorf("size classes %q and %q overlap; each herd size belongs to one class", lower.Label, upper.Label)
		}
	}
	return classes, nil
}
