package ingest

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// namedColumn finds a column of the areas view.
func (a *Areas) namedColumn(name string) (AreaColumn, error) {
	code, title, km2 := AreaColumn{Name: "area"}, AreaColumn{Name: "name"}, AreaColumn{Name: "km2"}
	for _, area := range a.List {
		code.Text, title.Text, km2.Numbers = append(code.Text, area.Code), append(title.Text, area.Name), append(km2.Numbers, area.Km2)
	}
	var known []string
	for _, column := range append([]AreaColumn{code, title, km2}, a.Columns...) {
		if table.Fold(column.Name) == table.Fold(name) {
			return column, nil
		}
		known = append(known, column.Name)
	}
	return AreaColumn{}, fmt.Errorf("the areas have no column %q; %s", name, table.Choices(name, known))
}

func (a *Areas) textColumn(name string) ([]string, error) {
	column, err := a.namedColumn(name)
	for _, number := range column.Numbers {
		text := ""
		if !math.IsNaN(number) {
			text = strconv.FormatFloat(number, 'f', -1, 64)
		}
		column.Text = append(column.Text, text)
	}
	return column.Text, err
}

func (a *Areas) numberColumn(name string) ([]float64, error) {
	column, err := a.namedColumn(name)
	if err == nil && column.Numbers == nil {
		err = fmt.Errorf("area column %q holds text; name a column of numbers", name)
	}
	return column.Numbers, err
}

func (a *Areas) listCodes(positions []int) string {
	codes := make([]string, len(positions))
	for i, position := range positions {
		codes[i] = a.List[position].Code
	}
	return listFirstFew(codes)
}

func listFirstFew(items []string) string {
	const mostListed = 20
	if len(items) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:mostListed], ", "), len(items)-mostListed)
	}
	return strings.Join(items, ", ")
}
