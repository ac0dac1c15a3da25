package ingest

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/table"
)

// ReadPathways returns the project's pathways with all their routes, joined to the areas, which may be nil.
func ReadPathways(project *Project, areas *Areas) (pathways []PathwaySpec, issues []Issue, err error) {
	finder, err := areajoin.NewFinder(mirror[*areajoin.Areas](areas), project.Risk.Introduction.JoinTo)
	if err != nil {
		return nil, nil, fmt.Errorf("risk.introduction.join_to: %w", err)
	}
	var problems problem.List
	for _, p := range project.Risk.Introduction.Pathways {
		p.Routes, err = slices.Clone(p.Routes), nil
		for i := range p.Routes {
			if p.Routes[i].Codes, err = finder.Codes(p.Routes[i].Area); err != nil {
				err = fmt.Errorf("route.%d.area = %q: %w", i+1, p.Routes[i].Area, err)
				break
			}
		}
		issues = append(issues, finder.Repairs(filepath.Base(project.Path))...)
		if p.Path != "" {
			var found []Issue
			p.Routes, found, err = readRoutes(project, &p, finder)
			issues = slices.Concat(issues, found, finder.Repairs(p.Path))
		}
		if err == nil {
			err = p.checkOrigins(p.Routes)
		}
		if err != nil {
			problems.Add(fmt.Errorf("%s, pathway %q: %w", project.Path, p.Name, err))
		}
		pathways = append(pathways, p)
	}
	return pathways, issues, problems.Err()
}

// readRoutes reads the columns origin, area and volume. A volume is a number, or a distribution such as pert(1, 2, 5).
func readRoutes(project *Project, p *PathwaySpec, finder *areajoin.Finder) (routes []Route, issues []Issue, err error) {
	t, err := table.Open(project.Resolve(p.Path), p.options(p.Path, "origin", "area", "volume"))
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	origin, originErr := t.Column("origin")
	area, areaErr := t.Column("area")
	volume, volumeErr := t.Column("volume")
	if err := errors.Join(originErr, areaErr, volumeErr); err != nil {
		return nil, nil, err
	}
	var problems problem.List
	for t.Next() {
		if t.IsTotal(origin) || t.IsTotal(area) {
			issues = append(issues, Issue{File: p.Path, Row: t.Row(), Problem: "the row is a total", Action: "skipped the row"})
			continue
		}
		route := Route{Origin: strings.Clone(t.Text(origin)), Area: strings.Clone(t.Text(area))}
		if route.Codes, err = finder.Codes(route.Area); err != nil {
			problems.Add(t.Problem(area, err.Error()))
		}
		if !strings.Contains(t.Text(volume), "(") {
			number, err := t.Number(volume)
			problems.Add(err)
			route.Volume = random.Point(number)
		} else if err := route.Volume.UnmarshalText([]byte(t.Text(volume))); err != nil {
			problems.Add(t.Problem(volume, err.Error()))
		}
		if least, _ := route.Volume.Bounds(); least < 0 {
			problems.Add(t.Problem(volume, "a volume cannot be negative"))
		}
		routes = append(routes, route)
	}
	if problems.Add(t.Err()); problems.Len() == 0 && len(routes) == 0 {
		return nil, nil, &Problem{File: p.Path, Message: "the table has no routes: add a row for each origin and area"}
	}
	return routes, append(issues, t.Issues()...), problems.Err()
}
