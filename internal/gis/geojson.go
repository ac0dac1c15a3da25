package gis

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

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

// A jsonObject is a feature or a geometry. It is decoded here because orb/geojson takes a missing number as 0.
type jsonObject struct {
	Type        string              `json:"type"`
	ID          property            `json:"id"`
	Properties  map[string]property `json:"properties"`
	Geometry    *jsonObject         `json:"geometry"`
	Geometries  []jsonObject        `json:"geometries"`
	Coordinates json.RawMessage     `json:"coordinates"`
	Arcs        json.RawMessage     `json:"arcs"`
}

type jsonFile struct {
	Type     string                                     `json:"type"`
	Features []jsonObject                               `json:"features"`
	CRS      struct{ Properties struct{ Name string } } `json:"crs"`
	topology
}

type positions [][]*float64

func (list positions) points() ([]orb.Point, error) {
	points := make([]orb.Point, len(list))
	for i, p := range list {
		if len(p) < 2 || p[0] == nil || p[1] == nil {
			return nil, errors.New("a point lacks its longitude or latitude; in [boundaries], filter can leave it out")
		}
		points[i] = orb.Point{*p[0], *p[1]}
	}
	return points, nil
}

// holdsFeatures tells GeoJSON and TopoJSON from a table of JSON records, by the start of the file.
func holdsFeatures(path string) bool {
	head, err := readHead(path, 1<<20)
	head = bytes.ReplaceAll(head, []byte{0}, nil) // UTF-16
	return err != nil || featureKeys.Match(head)
}

var featureKeys = regexp.MustCompile(`"(FeatureCollection|Topology)"|"(coordinates|arcs)"\s*:\s*\[\s*\[|"features"\s*:`)

func (r *reader) readJSON(path string) error {
	data, err := readUnpacked(path)
	if err != nil {
		return err
	}
	return r.parseJSON(data)
}

func (r *reader) parseJSON(data []byte) error {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), bytes.TrimPrefix(data, []byte("\ufeff")))
	if err == nil {
		data, err = r.decode(data, "")
	}
	if err != nil {
		return err
	}
	var file jsonFile
	if err := json.Unmarshal(data, &file); err != nil {
		return fmt.Errorf("this is not valid GeoJSON (%w); check that path names a file of boundaries or points", err)
	}
	r.crs = file.CRS.Properties.Name
	if file.Type == "Topology" {
		if file.Features, err = file.features(r); err != nil {
			return err
		}
	}
	if len(file.Features) == 0 {
		return errors.New("the file must be a GeoJSON FeatureCollection, or TopoJSON, with at least one feature")
	}
	names := map[string]bool{}
	for _, f := range file.Features {
		for name := range f.Properties {
			names[name] = true
		}
		if f.ID.text != "" {
			names["id"] = true
		}
	}
	r.Columns = slices.Sorted(maps.Keys(names))
	if err := checkCells(len(file.Features), len(r.Columns)); err != nil {
		return err
	}
	for _, raw := range file.Features {
		var f Feature
		for _, name := range r.Columns {
			value, given := raw.Properties[name]
			if !given && name == "id" {
				value = raw.ID
			}
			f.Values, f.IsNumber = append(f.Values, value.text), append(f.IsNumber, value.isNumber)
		}
		var p parts
		if f.fault = file.gather(&p, raw.Geometry, 0); f.fault == nil {
			f.Geometry, f.fault = p.geometry()
		}
		r.Features = append(r.Features, f)
	}
	return nil
}

// listOf decodes the members of a Multi geometry, or a single geometry as a list of one.
func listOf[T any](kind string, data json.RawMessage) ([]T, error) {
	if !strings.HasPrefix(kind, "Multi") {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	var list []T
	if json.Unmarshal(data, &list) != nil {
		return nil, fmt.Errorf("the coordinates are not those of a %s, so the file is damaged", kind)
	}
	return list, nil
}

func (file *jsonFile) gather(p *parts, g *jsonObject, depth int) error {
	if g == nil || g.Type == "" && g.Coordinates == nil && g.Arcs == nil {
		return nil
	}
	switch g.Type {
	case "Point", "MultiPoint":
		list, err := listOf[[]*float64](g.Type, g.Coordinates)
		if err != nil {
			return err
		}
		points, err := positions(slices.DeleteFunc(list, func(p []*float64) bool { return len(p) == 0 })).points()
		for _, point := range points {
			p.points = append(p.points, file.scaled(point))
		}
		return err
	case "Polygon", "MultiPolygon":
		if file.Type == "Topology" {
			return addPolygons(p, g.Type, g.Arcs, file.ring)
		}
		return addPolygons(p, g.Type, g.Coordinates, positions.points)
	case "LineString", "MultiLineString":
		p.hasLines = true
	case "GeometryCollection":
		if depth == deepestNesting {
			return errors.New("geometry collections are nested too deeply: the limit is 16 levels")
		}
		for i := range g.Geometries {
			if err := file.gather(p, &g.Geometries[i], depth+1); err != nil {
				return err
			}
		}
	default:
		return fmt.Errorf("the geometry is a %q, not a polygon or a point", g.Type)
	}
	return nil
}

func addPolygons[R any](p *parts, kind string, data json.RawMessage, points func(R) ([]orb.Point, error)) error {
	polygons, err := listOf[[]R](kind, data)
	for _, rings := range polygons {
		polygon := make(orb.Polygon, len(rings))
		for i, ring := range rings {
			if polygon[i], err = points(ring); err != nil {
				return err
			}
		}
		if err = p.addPolygon(polygon); err != nil {
			return err
		}
	}
	return err
}
