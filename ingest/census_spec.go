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

// A CensusSpec is one [[census]] table of the project file. Area, Animals and Farms name columns.
type CensusSpec struct {
	Path    string `toml:"path,required"`
	Sheet   string `toml:"sheet"`
	Area    string `toml:"area,required"`
	Species string `toml:"species,required"`
	Animals string `toml:"animals,required"`
	Farms   string `toml:"farms"`
	// MeanHerd is the head per farm to assume where farms were not counted.
	MeanHerd float64 `toml:"mean_herd" min:"1"`
	// SizeClasses maps head per farm, such as "1-50" or "501+", to a column of farm counts.
	SizeClasses map[string]string `toml:"size_classes"`
	// Categories maps an age and sex category to its columns of head counts.
	Categories map[string][]string `toml:"categories"`
}

// Check reports keys that are missing or that contradict one another.
func (s *CensusSpec) Check() error {
	countsFarms := s.Farms != "" || len(s.SizeClasses) > 0
	switch {
	case strings.TrimSpace(s.Species) == "" || strings.TrimSpace(s.Area) == "":
		return errors.New("species and area cannot be empty")
	case countsFarms && s.MeanHerd != 0:
		return errors.New("mean_herd is for a census that does not count farms; remove it, or remove farms and size_classes")
	case !countsFarms && !(s.MeanHerd >= 1):
		return errors.New("say how many farms there are: name a column with farms, or give mean_herd, the head per farm")
	}
	_, err := s.figures()
	return err
}

// A censusFigure is a kind of Count and the columns that add up to it.
type censusFigure struct {
	kind    Count
	columns []string
}

// figures lists what to read from each row: animals first, then farms, size classes by size and categories by name.
func (s *CensusSpec) figures() ([]censusFigure, error) {
	figures := []censusFigure{{Count{Measure: MeasureAnimals}, []string{s.Animals}}}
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
