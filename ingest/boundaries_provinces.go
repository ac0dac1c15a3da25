package ingest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const provinceColumn = "province"

// Province returns the province of the area at a position of List, or "" when none is known.
// It comes from the text column called province.
func (a *Areas) Province(area int) string {
	if at := a.columnAt(provinceColumn); at >= 0 && a.Columns[at].Text != nil {
		return a.Columns[at].Text[area]
	}
	return ""
}

// Label names the area at a position of List for a reader: "NAME (PROVINCE)", or the name alone when
// the province is not known or is the same.
func (a *Areas) Label(area int) string {
	name, province := a.List[area].Name, a.Province(area)
	if province == "" || strings.EqualFold(province, name) {
		return name
	}
	return name + " (" + province + ")"
}

// HasProvinces says whether any area's province is known. Areas may be nil.
func (a *Areas) HasProvinces() bool {
	for i := 0; a != nil && i < len(a.List); i++ {
		if a.Province(i) != "" {
			return true
		}
	}
	return false
}

// columnAt ignores case, as SQL does. It returns -1 when there is no such column.
func (a *Areas) columnAt(name string) int {
	return slices.IndexFunc(a.Columns, func(c AreaColumn) bool { return strings.EqualFold(c.Name, name) })
}

// addProvinces copies the column that boundaries.province names to a text column called province.
func (a *Areas) addProvinces(project *Project) (issues []Issue, err error) {
	spec := project.Boundaries
	if spec == nil || spec.Province == "" {
		return nil, nil
	}
	source := a.columnOfProperty(spec, spec.Province)
	provinces, err := a.textColumn(source)
	if err != nil {
		return nil, &Problem{File: project.Path, Message: "boundaries.province: " + err.Error()}
	}
	var missing []int
	for i, province := range provinces {
		if province == "" {
			missing = append(missing, i)
		}
	}
	if len(missing) == len(provinces) {
		return nil, &Problem{File: project.Path,
			Message: fmt.Sprintf("boundaries.province: %q is empty in every area; choose another", spec.Province)}
	} else if len(missing) > 0 {
		issues = append(issues, Issue{File: spec.Path, Problem: "areas with no province: " + a.listCodes(missing),
			Action: "left out of maps and rankings by province"})
	}
	added := AreaColumn{Name: provinceColumn, Text: slices.Clone(provinces)}
	at := a.columnAt(provinceColumn)
	if at >= 0 && strings.EqualFold(source, provinceColumn) {
		a.Columns[at] = added
		return issues, nil
	}
	if at >= 0 {
		name := a.Columns[at].Name
		for n := 2; a.columnAt(provinceColumn) == at; n++ {
			if free := fmt.Sprintf("%s_%d", name, n); a.columnAt(free) < 0 {
				a.Columns[at].Name = free
			}
		}
		issues = append(issues, Issue{File: spec.Path, Action: fmt.Sprintf("renamed %q", a.Columns[at].Name),
			Problem: fmt.Sprintf("column %q is not the one that boundaries.province names", name)})
	}
	a.Columns = append(a.Columns, added)
	return issues, nil
}

// columnOfProperty returns what the areas call a property of the boundary file.
func (a *Areas) columnOfProperty(spec *BoundariesSpec, property string) string {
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
