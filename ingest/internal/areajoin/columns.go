package areajoin

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// NamedColumn finds a column of the areas view.
func (a *Areas) NamedColumn(name string) (Column, error) {
	code, title, km2 := Column{Name: "area"}, Column{Name: "name"}, Column{Name: "km2"}
	for _, area := range a.List {
		code.Text, title.Text, km2.Numbers = append(code.Text, area.Code), append(title.Text, area.Name), append(km2.Numbers, area.Km2)
	}
	var known []string
	for _, column := range append([]Column{code, title, km2}, a.Columns...) {
		if table.Fold(column.Name) == table.Fold(name) {
			return column, nil
		}
		known = append(known, column.Name)
	}
	return Column{}, fmt.Errorf("the areas have no column %q; %s", name, table.Choices(name, known))
}

// TextColumn returns a column as text, with "" where a value is missing.
func (a *Areas) TextColumn(name string) ([]string, error) {
	column, err := a.NamedColumn(name)
	for _, number := range column.Numbers {
		text := ""
		if !math.IsNaN(number) {
			text = strconv.FormatFloat(number, 'f', -1, 64)
		}
		column.Text = append(column.Text, text)
	}
	return column.Text, err
}

// NumberColumn returns a column of numbers, and refuses one of text.
func (a *Areas) NumberColumn(name string) ([]float64, error) {
	column, err := a.NamedColumn(name)
	if err == nil && column.Numbers == nil {
		err = fmt.Errorf("area column %q holds text; name a column of numbers", name)
	}
	return column.Numbers, err
}

// ListCodes lists the first few codes of areas, for a message.
func (a *Areas) ListCodes(positions []int) string {
	codes := make([]string, len(positions))
	for i, position := range positions {
		codes[i] = a.List[position].Code
	}
	return ListFirstFew(codes)
}

// ListFirstFew joins items for a message, and counts those beyond the first few.
func ListFirstFew(items []string) string {
	const mostListed = 20
	if len(items) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:mostListed], ", "), len(items)-mostListed)
	}
	return strings.Join(items, ", ")
}
