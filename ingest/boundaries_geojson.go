package ingest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/charmap"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
)

// A feature is one record of a boundary file, whatever its format.
type feature struct {
	row        int // its place in the file, from 1
	shape      orb.MultiPolygon
	properties map[string]property
}

// A property is an attribute as the file spells it, so that long numeric codes keep every digit.
type property struct {
	text     string
	isNumber bool
}

func (p *property) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case 'n':
	case '"':
		err := json.Unmarshal(data, &p.text)
		p.text = strings.TrimSpace(p.text)
		return err
	default:
		p.text, p.isNumber = string(data), !strings.ContainsRune("tf[{", rune(data[0]))
	}
	return nil
}

type geoJSONFile struct {
	Type     string `json:"type"`
	Features []struct {
		ID         property            `json:"id"`
		Properties map[string]property `json:"properties"`
		Geometry   *geoJSONGeometry    `json:"geometry"`
	} `json:"features"`
}

// geoJSONGeometry is decoded here because orb/geojson takes a position that lacks a number as 0.
type geoJSONGeometry struct {
	Type        string             `json:"type"`
	Coordinates json.RawMessage    `json:"coordinates"`
	Geometries  []*geoJSONGeometry `json:"geometries"`
}

type geoJSONPolygon [][][]*float64

func readGeoJSON(path, name string) ([]feature, []Issue, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, problem.Unreadable(name, err)
	}
	var issues []Issue
	if data = bytes.TrimPrefix(data, []byte("\ufeff")); !utf8.Valid(data) {
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // every byte decodes
		issues = append(issues, Issue{File: name, Problem: "the text is not UTF-8", Action: "read as Windows-1252 (Western European)"})
	}
	var file geoJSONFile
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, nil, &Problem{File: name, Message: fmt.Sprintf("this is not valid GeoJSON (%v); export it again as GeoJSON", err)}
	}
	if file.Type != "FeatureCollection" || len(file.Features) == 0 {
		return nil, nil, &Problem{File: name, Message: "boundaries must be a GeoJSON FeatureCollection with a feature for each area"}
	}
	var problems problem.List
	features := make([]feature, len(file.Features))
	for i, raw := range file.Features {
		f := feature{row: i + 1, properties: raw.Properties}
		if f.properties == nil {
			f.properties = map[string]property{}
		}
		if _, taken := f.properties["id"]; !taken && raw.ID.text != "" {
			f.properties["id"] = raw.ID
		}
		if f.shape, err = raw.Geometry.shape(); err != nil {
			problems.Add(&Problem{File: name, Row: f.row, Message: err.Error()})
		}
		features[i] = f
	}
	return features, issues, problems.Err()
}

func (g *geoJSONGeometry) shape() (orb.MultiPolygon, error) {
	if g == nil {
		return nil, nil
	}
	var polygons []geoJSONPolygon
	var err error
	switch g.Type {
	case "Polygon":
		polygons = make([]geoJSONPolygon, 1)
		err = json.Unmarshal(g.Coordinates, &polygons[0])
	case "MultiPolygon":
		err = json.Unmarshal(g.Coordinates, &polygons)
	case "GeometryCollection":
		return g.memberShapes()
	default:
		return nil, fmt.Errorf("the geometry is a %q; an area needs a Polygon or a MultiPolygon", g.Type)
	}
	if err != nil {
		return nil, fmt.Errorf("the coordinates are not those of a %s; export the file again", g.Type)
	}
	var shape orb.MultiPolygon
	for _, rings := range polygons {
		polygon, err := rings.polygon()
		if err != nil {
			return nil, err
		}
		if len(polygon) > 0 {
			shape = append(shape, polygon)
		}
	}
	return shape, nil
}

// memberShapes skips the stray points and lines that clipping leaves in a collection: they hold no ground.
func (g *geoJSONGeometry) memberShapes() (orb.MultiPolygon, error) {
	var shape orb.MultiPolygon
	for _, member := range g.Geometries {
		if member == nil || strings.HasSuffix(member.Type, "Point") || strings.HasSuffix(member.Type, "LineString") {
			continue
		}
		part, err := member.shape()
		if err != nil {
			return nil, err
		}
		shape = append(shape, part...)
	}
	return shape, nil
}

func (rings geoJSONPolygon) polygon() (orb.Polygon, error) {
	var polygon orb.Polygon
	for _, positions := range rings {
		if len(positions) < 3 {
			return nil, errors.New("a ring has fewer than three points; repair the geometry in a GIS")
		}
		ring := make(orb.Ring, len(positions))
		for i, position := range positions {
			if len(position) < 2 || position[0] == nil || position[1] == nil {
				return nil, errors.New("a point lacks its longitude or latitude; repair the geometry in a GIS")
			}
			if ring[i] = (orb.Point{*position[0], *position[1]}); !geo.IsLonLat(ring[i]) {
				return nil, fmt.Errorf("(%.10g, %.10g) is not a longitude and latitude; export the file in WGS84 (EPSG:4326), longitude first",
					ring[i][0], ring[i][1])
			}
		}
		if ring[0] != ring[len(ring)-1] {
			ring = append(ring, ring[0])
		}
		polygon = append(polygon, ring)
	}
	return polygon, nil
}
