package boundaries

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
)

var reservedAreaColumns = []string{"area", "name", "km2", "geometry"}

// columns turns the properties other than code and name into columns, named so that SQL can tell them apart.
func (r *boundaryReader) columns(features []feature) []areajoin.Column {
	taken := map[string]bool{}
	for _, name := range reservedAreaColumns {
		taken[name] = true
	}
	var columns []areajoin.Column
	for _, name := range r.properties {
		if name == r.code || name == r.name {
			continue
		}
		column := propertyColumn(features, name)
		for n := 2; taken[strings.ToLower(column.Name)]; n++ {
			column.Name = fmt.Sprintf("%s_%d", name, n)
		}
		if column.Name != name {
			r.note(0, fmt.Sprintf("property %q has the name of another column", name), fmt.Sprintf("renamed %q", column.Name))
		}
		taken[strings.ToLower(column.Name)] = true
		columns = append(columns, column)
	}
	return columns
}

// propertyColumn gives numbers only where the file has nothing else, so that codes in quotes keep their zeros.
func propertyColumn(features []feature, name string) areajoin.Column {
	text, numbers := make([]string, len(features)), make([]float64, len(features))
	hasNumbers, hasText := false, false
	for i, f := range features {
		value := f.properties[name]
		text[i], numbers[i] = value.text, math.NaN()
		if number, err := strconv.ParseFloat(value.text, 64); value.isNumber && err == nil {
			numbers[i], hasNumbers = number, true
		} else if value.text != "" {
			hasText = true
		}
	}
	if hasNumbers && !hasText {
		return areajoin.Column{Name: name, Numbers: numbers}
	}
	return areajoin.Column{Name: name, Text: text}
}
