package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/table"
)

// ReadPrices reads a table with the columns species, min, mode and max, and perhaps category and region.
func ReadPrices(project *Project, spec *params.Compensation, areas *Areas) ([]params.HerdPrice, []Issue, error) {
	regions, err := areasByRegion(areas, spec.Region)
	if err != nil {
		return nil, nil, err
	}
	t, err := table.Open(project.Resolve(spec.Path), table.Options{Name: spec.Path, Want: []string{"species", "min", "mode", "max"}})
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	var problems problem.List
	need := func(name string) table.Column {
		column, err := t.Column(name)
		problems.Add(err)
		return column
	}
	species, bounds := need("species"), [3]table.Column{need("min"), need("mode"), need("max")}
	category, noCategory := t.Column("category")
	region, noRegion := t.Column("region")
	if noCategory != nil {
		category = table.NoColumn
	}
	switch {
	case spec.Region != "":
		problems.Add(noRegion)
	case noRegion == nil:
		problems.Add(&Problem{File: spec.Path, Message: "the table has regions: name the area column that holds them with costs.compensation.region"})
	default:
		region = table.NoColumn
	}
	if err := problems.Err(); err != nil {
		return nil, nil, err
	}
	var prices []params.HerdPrice
	rowOf := map[[3]string]int{}
	for t.Next() {
		key := [3]string{table.Fold(t.Text(species)), table.Fold(t.Text(category)), table.Fold(t.Text(region))}
		price := params.HerdPrice{Species: strings.Clone(t.Text(species)), Category: strings.Clone(t.Text(category)), Areas: regions[key[2]]}
		switch {
		case price.Species == "":
			problems.Add(t.Problem(species, "the species is missing; each row of costs.compensation.path needs one"))
		case key[2] != "" && price.Areas == nil:
			problems.Add(t.Problem(region, fmt.Sprintf("no area has this %s; set costs.compensation.region to the area column that has it", spec.Region)))
		case rowOf[key] > 0:
			problems.Add(t.Problem(species, fmt.Sprintf("row %d prices the same animals; costs.compensation.path needs one price for each", rowOf[key])))
		}
		price.PerHead, err = readPERT(t, bounds)
		problems.Add(err)
		prices, rowOf[key] = append(prices, price), t.Row()
	}
	problems.Add(t.Err())
	if problems.Len() == 0 && len(prices) == 0 {
		return nil, nil, &Problem{File: spec.Path, Message: "the table has no prices; costs.compensation.path needs a row for each species"}
	}
	return prices, t.Issues(), problems.Err()
}

func readPERT(t *table.Table, columns [3]table.Column) (params.Distribution, error) {
	var values [3]float64
	for i, column := range columns {
		var err error
		if values[i], err = t.Number(column); err != nil {
			return params.Distribution{}, err
		}
		if values[i] < 0 || i > 0 && values[i] < values[i-1] {
			return params.Distribution{}, t.Problem(column, "prices must rise from min through mode to max, and not be negative")
		}
	}
	return random.NewDistribution("pert", values[:]...)
}

// areasByRegion groups the areas by the folded value of a column.
func areasByRegion(areas *Areas, column string) (map[string][]int32, error) {
	if column == "" {
		return nil, nil
	}
	if areas == nil {
		return nil, errors.New("costs.compensation.region needs areas: add [boundaries], or remove the key")
	}
	at := slices.IndexFunc(areas.Columns, func(c AreaColumn) bool { return strings.EqualFold(c.Name, column) })
	regions := map[string][]int32{}
	for i, area := range areas.List {
		var value string
		switch {
		case column == "area":
			value = area.Code
		case column == "name":
			value = area.Name
		case at < 0:
			return nil, fmt.Errorf("costs.compensation.region: the areas have no column %q; name one of the areas view", column)
		case areas.Columns[at].Text != nil:
			value = areas.Columns[at].Text[i]
		default:
			value = strconv.FormatFloat(areas.Columns[at].Numbers[i], 'f', -1, 64)
		}
		if value = table.Fold(value); value != "" {
			regions[value] = append(regions[value], int32(i))
		}
	}
	return regions, nil
}
