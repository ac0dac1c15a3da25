package gis

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

var shapefileParts = []string{".shp", ".shx", ".dbf", ".prj", ".cpg"}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// Sidecars returns the endings of the files beside a Shapefile that Read also reads, such as ".dbf".
func Sidecars(path string) (endings []string) {
	if extension(path) != ".shp" {
		return nil
	}
	for _, part := range shapefileParts[1:] {
		for _, ending := range []string{part, strings.ToUpper(part)} {
			if _, err := os.Stat(stem(path) + ending); err == nil {
				endings = append(endings, ending)
				break
			}
		}
	}
	return endings
}

func (r *reader) readShapefile(path string) (err error) {
	files := map[string][]byte{}
	for _, ending := range append(Sidecars(path), filepath.Ext(path)) {
		if files[strings.ToLower(ending)], err = os.ReadFile(stem(path) + ending); err != nil {
			return err
		}
	}
	return r.parseShapefile(files)
}

func (r *reader) parseShapefile(files map[string][]byte) error {
	if files[".dbf"] == nil {
		return errors.New("the Shapefile's .dbf is missing; keep it beside the .shp, with the same name")
	}
	text := func(ending string) string { return string(bytes.Trim(files[ending], "\ufeff \r\n\x00")) }
	if r.crs = text(".prj"); r.crs == "" {
		r.noteNoCRS("the Shapefile has no .prj")
	}
	records, err := r.parseDBF(files[".dbf"], text(".cpg"))
	if err != nil {
		return err
	}
	shapes, err := shapeRecords(files[".shp"], files[".shx"], len(records))
	if err != nil {
		return err
	}
	for i, f := range records {
		if f == nil {
			r.note("some records are marked as deleted", "left out")
			continue
		}
		f.Row = i + 1
		f.Geometry, f.fault = parseShape(shapes[i])
		r.Features = append(r.Features, *f)
	}
	return nil
}

const shapeHeaderBytes = 100

// shapeRecords finds each record's shape. Only the index knows which are in use once a file was edited in place.
func shapeRecords(shp, shx []byte, count int) ([][]byte, error) {
	c := &cursor{data: shp, order: binary.BigEndian}
	const fileCode, indexEntryBytes = 9994, 8
	if c.order.Uint32(c.take(shapeHeaderBytes)) != fileCode {
		return nil, errDamaged
	}
	indexed := len(shx) == shapeHeaderBytes+indexEntryBytes*count
	shapes, room := make([][]byte, count), len(shp)
	for i := range shapes {
		if indexed {
			at := 2 * int(c.order.Uint32(shx[shapeHeaderBytes+indexEntryBytes*i:]))
			if at == 0 { // a record that was never given a shape
				shapes[i] = make([]byte, 4)
				continue
			}
			c.data = shp[min(at, len(shp)):]
		}
		c.take(4)
		shapes[i] = c.take(2 * c.count(2))
		// An index that lists one large shape many times would fill memory.
		if room -= len(shapes[i]); c.short || room < 0 {
			return nil, errDamaged
		}
	}
	if !indexed && len(c.data) >= 12 {
		return nil, errors.New("the .shp has more shapes than the .dbf has records, and no .shx says which are in use; " +
			"keep the .shx beside it")
	}
	return shapes, nil
}

func parseShape(content []byte) (orb.Geometry, error) {
	c := &cursor{data: content, order: binary.LittleEndian}
	var p parts
	var err error
	switch c.number() {
	case 0:
	case 1, 11, 21:
		p.points = c.points(1, 2)
	case 8, 18, 28:
		c.take(32)
		p.points = c.points(c.count(16), 2)
	case 5, 15, 25:
		c.take(32)
		err = c.shapeRings(&p)
	default:
		return nil, errLines
	}
	if c.short || err != nil {
		return nil, errors.Join(errDamaged, err)
	}
	return p.geometry()
}

func (c *cursor) shapeRings(p *parts) error {
	starts := make([]int, c.count(4))
	total := c.count(16)
	for i := range starts {
		starts[i] = c.number()
	}
	points := c.points(total, 2)
	starts = append(starts, total)
	var shells orb.MultiPolygon
	var holes []orb.Ring
	for i, end := range starts[1:] {
		if end-starts[i] < 3 || end > total {
			return fmt.Errorf("ring %d has fewer than three points", i+1)
		}
		if ring := orb.Ring(points[starts[i]:end]).Clone(); ring.Orientation() == orb.CCW {
			holes = append(holes, ring)
		} else {
			shells = append(shells, orb.Polygon{ring})
		}
	}
	for _, hole := range holes {
		if i := smallestAround(shells, hole); i >= 0 {
			shells[i] = append(shells[i], hole)
		} else { // an outer ring drawn the wrong way round
			shells = append(shells, orb.Polygon{hole})
		}
	}
	for _, polygon := range shells {
		if err := p.addPolygon(polygon); err != nil {
			return err
		}
	}
	return nil
}

func smallestAround(shells orb.MultiPolygon, hole orb.Ring) int {
	best, least := -1, math.Inf(1)
	for i, shell := range shells {
		area := math.Abs(planar.Area(shell[0]))
		around := area < least && area > math.Abs(planar.Area(hole))
		for j := range 3 {
			around = around && planar.RingContains(shell[0], hole[j*len(hole)/3])
		}
		if around {
			best, least = i, area
		}
	}
	return best
}
