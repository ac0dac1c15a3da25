package ingest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/raster"
)

// A RasterCell is a Bound in longitude and latitude, and its positive Value.
type RasterCell = raster.Cell

// A Terrain says where farms are likely and where there are none. The zero value favours no place.
type Terrain struct {
	// CellsIn returns the cells that reach into a bound; it is nil without a raster.
	CellsIn  func(orb.Bound) []RasterCell
	Excluded []orb.Polygon
}

// TerrainFiles lists the files that ReadTerrain reads, as the project file names them.
func (p *Project) TerrainFiles() (files []string) {
	stem := func(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
	if spec := p.Population.Raster; spec != nil {
		files = append(files, spec.Path)
		for _, ending := range []string{".prj", ".PRJ"} {
			if _, err := os.Stat(p.Resolve(stem(spec.Path) + ending)); err == nil {
				files = append(files, stem(spec.Path)+ending)
			}
		}
	}
	for _, spec := range p.Population.Exclude {
		files = append(files, p.WithSidecars(spec.Path)...)
	}
	return files
}

// ReadTerrain reads the raster and the exclusion polygons that [population] names.
func ReadTerrain(project *Project) (Terrain, []Issue, error) {
	var terrain Terrain
	var issues []Issue
	var problems []error
	if spec := project.Population.Raster; spec != nil {
		if grid, err := raster.Read(project.Resolve(spec.Path), raster.Options{Name: spec.Path, CRS: spec.CRS}); err != nil {
			problems = append(problems, err)
		} else {
			terrain.CellsIn = grid.CellsIn
		}
	}
	for _, spec := range project.Population.Exclude {
		layer, err := gis.Read(project.Resolve(spec.Path), gis.Options{Name: spec.Path, Layer: spec.Layer, CRS: spec.CRS})
		if err != nil {
			problems = append(problems, err)
			continue
		}
		issues = append(issues, layer.Issues...)
		skipped := 0
		for _, feature := range layer.Features {
			polygons := exclusionPolygons(feature.Geometry)
			if terrain.Excluded = append(terrain.Excluded, polygons...); len(polygons) == 0 {
				skipped++
			}
		}
		if skipped == len(layer.Features) {
			problems = append(problems, &Problem{File: spec.Path, Message: "it has no polygons to exclude; buffer points and lines in a GIS first"})
		} else if skipped > 0 {
			issues = append(issues, Issue{File: spec.Path, Problem: fmt.Sprintf("features that are not polygons: %d", skipped), Action: "they exclude nothing"})
		}
	}
	return terrain, issues, errors.Join(problems...)
}

func exclusionPolygons(geometry orb.Geometry) (polygons []orb.Polygon) {
	switch g := geometry.(type) {
	case orb.Polygon:
		if len(g) > 0 && len(g[0]) > 2 {
			polygons = append(polygons, g)
		}
	case orb.MultiPolygon:
		for _, part := range g {
			polygons = append(polygons, exclusionPolygons(part)...)
		}
	case orb.Collection:
		for _, part := range g {
			polygons = append(polygons, exclusionPolygons(part)...)
		}
	}
	return polygons
}
