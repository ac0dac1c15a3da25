package ingest

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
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
	if spec := p.Population.Raster; spec != nil {
		files = append(files, spec.Path)
		for _, ending := range raster.Sidecars(p.Resolve(spec.Path)) {
			files = append(files, strings.TrimSuffix(spec.Path, filepath.Ext(spec.Path))+ending)
		}
	}
	for _, spec := range p.Population.Exclude {
		files = append(files, p.WithSidecars(spec.Path)...)
	}
	return files
}

// Check reports class codes that are not whole numbers, and keys that contradict one another.
func (s *RasterSpec) Check() error {
	_, err := s.classWeights()
	return err
}

func (s *RasterSpec) classWeights() (map[int]float64, error) {
	if s.Classes == nil {
		return nil, nil
	}
	if s.AsWeights {
		return nil, errors.New("classes and as_weights contradict one another; keep one")
	}
	weights := map[int]float64{}
	for _, text := range slices.Sorted(maps.Keys(*s.Classes)) {
		code, err := strconv.Atoi(text)
		if _, repeats := weights[code]; err != nil || repeats {
			return nil, fmt.Errorf("classes: %q is not a class code of its own; write, for example, classes = { 30 = 1 }", text)
		}
		weights[code] = (*s.Classes)[text]
	}
	return weights, nil
}

func (s *RasterSpec) read(project *Project, within *orb.Bound) (*raster.Raster, error) {
	classes, err := s.classWeights()
	if err != nil {
		return nil, err
	}
	return raster.Read(project.Resolve(s.Path), raster.Options{
		Name: s.Path, CRS: s.CRS, Band: s.Band, Within: within, Classes: classes, AsWeights: s.AsWeights,
	})
}

// ReadTerrain reads the raster and the exclusion polygons that [population] names.
func ReadTerrain(project *Project) (Terrain, []Issue, error) { return ReadTerrainOf(project, nil) }

// ReadTerrainOf is ReadTerrain, but reads only the part of the raster that the areas need. Nil areas need all.
func ReadTerrainOf(project *Project, areas *Areas) (Terrain, []Issue, error) {
	var within *orb.Bound
	if areas != nil {
		if extent, ok := areas.Extent(); ok {
			within = &extent
		}
	}
	const pacificLongitude = 150
	farFromMeridian := within != nil && within.Left() > -pacificLongitude && within.Right() < pacificLongitude
	var terrain Terrain
	var issues []Issue
	var problems []error
	if spec := project.Population.Raster; spec != nil {
		if grid, err := spec.read(project, within); err != nil {
			problems = append(problems, err)
		} else {
			terrain.CellsIn, issues = grid.CellsIn, grid.Issues
		}
	}
	for _, spec := range project.Population.Exclude {
		layer, err := gis.Read(project.Resolve(spec.Path), gis.Options{
			Name: spec.Path, Layer: spec.Layer, CRS: spec.CRS, FarFromMeridian: farFromMeridian,
		})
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
			problems = append(problems, &Problem{File: spec.Path, Message: "it has no polygons to exclude; check the path and layer keys"})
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
