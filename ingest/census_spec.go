package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// A CensusSpec is one [[census]] table of the project file.
type CensusSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	AreaJoin

	// Species names the animals of the whole table. SpeciesColumn and SpeciesColumns are its alternatives.
	Species string `toml:"species"`
	// SpeciesColumn holds the species of each row of a long table.
	SpeciesColumn string `toml:"species_column"`
	// SpeciesNames chooses among that column's values: species = its spelling in the table.
	SpeciesNames map[string]string `toml:"species_names"`
	// SpeciesColumns maps each species of a wide table to its column of head counts.
	SpeciesColumns map[string]string `toml:"species_columns"`

	// Animals and Farms name columns.
	Animals string `toml:"animals"`
	Farms   string `toml:"farms"`
	// MeanHerd is the head per farm to assume where farms were not counted.
	MeanHerd float64 `toml:"mean_herd" min:"1"`
	// SizeClasses maps head per farm, such as "1-50" or "501+", to a column of farm counts.
	SizeClasses map[string]string `toml:"size_classes"`
	// Categories maps an age and sex category to its columns of head counts.
	Categories map[string][]string `toml:"categories"`
	// CategoryColumn holds the category of each row of a long table.
	CategoryColumn string `toml:"category_column"`
	// ZeroMarks are what the table prints for none, such as "-".
	ZeroMarks []string `toml:"zero_marks"`

	// Weight is the area column that shares out a row among several areas.
	Weight         string          `toml:"weight"`
	SpeciesWeights []SpeciesWeight `toml:"species_weight"`
	Growth         []CensusGrowth  `toml:"growth"`
	// Unmatched and NoGeometry say what to do with animals that cannot be placed; by default the run stops.
	Unmatched  string `toml:"unmatched" oneof:"stop,drop,spread"`
	NoGeometry string `toml:"no_geometry" oneof:"stop,drop,spread"`
}

const (
	dropAnimals   = "drop"
	spreadAnimals = "spread"
)

// A SpeciesWeight replaces a census's Weight for some species, and may keep them to areas whose columns are within limits.
// A row is shared out by the first one that gives any of its areas a weight.
type SpeciesWeight struct {
	Species []string           `toml:"species,required"`
	Weight  string             `toml:"weight,required"`
	AtLeast map[string]float64 `toml:"at_least"`
	AtMost  map[string]float64 `toml:"at_most"`
}

// A CensusGrowth projects head counts forward: by To / From, or by PercentPerYear over Years. All but Years name area columns.
type CensusGrowth struct {
	Species        []string `toml:"species"` // all, when empty
	From           string   `toml:"from"`
	To             string   `toml:"to"`
	PercentPerYear string   `toml:"percent_per_year"`
	Years          float64  `toml:"years" min:"0" max:"100"`
}

// Check reports a growth that is given in neither way, or in both.
func (g *CensusGrowth) Check() error {
	byRatio := g.From != "" && g.To != "" && g.PercentPerYear == "" && g.Years == 0
	byRate := g.From == "" && g.To == "" && g.PercentPerYear != "" && g.Years > 0
	if !byRatio && !byRate {
		return errors.New("give growth either as from and to, or as percent_per_year and years")
	}
	return nil
}

// Check reports keys that are missing or that contradict one another.
func (s *CensusSpec) Check() error {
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
	if err := errors.Join(s.check(), checkSpeciesKeys(s.SpeciesColumns), checkSpeciesKeys(s.SpeciesNames)); err != nil {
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
func (s *CensusSpec) figures() ([]censusFigure, error) {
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

func (s *CensusSpec) sizeClassFigures() ([]censusFigure, error) {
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
