package boundaries

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
)

// columnAt ignores case, as SQL does. It returns -1 when there is no such column.
func columnAt(a *areajoin.Areas, name string) int {
	return slices.IndexFunc(a.Columns, func(c areajoin.Column) bool { return strings.EqualFold(c.Name, name) })
}

// addProvinces copies the column that boundaries.province names to a text column called province.
func addProvinces(project input.Project, spec *Spec, a *areajoin.Areas) (issues []problem.Issue, err error) {
	if spec == nil || spec.Province == "" {
		return nil, nil
	}
	source := columnOfProperty(spec, spec.Province)
	provinces, err := a.TextColumn(source)
	if err != nil {
		return nil, &problem.Problem{File: project.Path, Message: "boundaries.province: " + err.Error()}
	}
	var missing []int
	for i, province := range provinces {
		if province == "" {
			missing = append(missing, i)
		}
	}
	if len(missing) == len(provinces) {
		return nil, &problem.Problem{File: project.Path,
			Message: fmt.Sprintf("boundaries.province: %q is empty in every area; choose another", spec.Province)}
	} else if len(missing) > 0 {
		issues = append(issues, problem.Issue{File: spec.Path, Problem: "areas with no province: " + a.ListCodes(missing),
			Action: "left out of maps and rankings by province"})
	}
	added := areajoin.Column{Name: areajoin.ProvinceColumn, Text: slices.Clone(provinces)}
	at := columnAt(a, areajoin.ProvinceColumn)
	if at >= 0 && strings.EqualFold(source, areajoin.ProvinceColumn) {
		a.Columns[at] = added
		return issues, nil
	}
	if at >= 0 {
		name := a.Columns[at].Name
		for n := 2; columnAt(a, areajoin.ProvinceColumn) == at; n++ {
			if free := fmt.Sprintf("%s_%d", name, n); columnAt(a, free) < 0 {
				a.Columns[at].Name = free
			}
		}
		issues = append(issues, problem.Issue{File: spec.Path, Action: fmt.Sprintf("renamed %q", a.Columns[at].Name),
			Problem: fmt.Sprintf("column %q is not the one that boundaries.province names", name)})
	}
	a.Columns = append(a.Columns, added)
	return issues, nil
}

// columnOfProperty returns what the areas call a property of the boundary file.
func columnOfProperty(spec *Spec, property string) string {
	switch {
	case strings.EqualFold(property, spec.Code):
		return "area"
	case strings.EqualFold(property, cmp.Or(spec.Name, "name")):
		return "name"
	case slices.Contains(reservedAreaColumns, strings.ToLower(property)):
		return property + "_2"
	}
	return property
}
