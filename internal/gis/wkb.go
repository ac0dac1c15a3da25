package gis

import (
	"encoding/binary"
	"math"

	"github.com/paulmach/orb"
)

// A cursor reads binary numbers, and gives zeros once the data have run out.
type cursor struct {
	data  []byte
	order binary.ByteOrder
	short bool
}

func (c *cursor) take(n int) []byte {
	if n > len(c.data) {
		c.data, c.short = nil, true
		return make([]byte, n)
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

func (c *cursor) number() int { return int(c.order.Uint32(c.take(4))) }

// count reads how many items follow, refusing more than the data can hold.
func (c *cursor) count(itemBytes int) int {
	n := c.number()
	if n > len(c.data)/itemBytes {
		c.data, c.short = nil, true
		return 0
	}
	return n
}

func (c *cursor) points(n, dimensions int) []orb.Point {
	points := make([]orb.Point, n)
	for i := range points {
		b := c.take(8 * dimensions)
		points[i] = orb.Point{math.Float64frombits(c.order.Uint64(b)), math.Float64frombits(c.order.Uint64(b[8:]))}
	}
	return points
}

// parseWKB reads well-known binary, which orb does only without Z and M.
func parseWKB(data []byte) (orb.Geometry, error) {
	if len(data) == 0 {
		return nil, nil
	}
	var p parts
	if err := (&cursor{data: data}).wkb(&p, 0); err != nil {
		return nil, err
	}
	return p.geometry()
}

// The kinds of geometry in well-known binary.
const (
	wkbPoint = 1 + iota
	wkbLine
	wkbPolygon
	wkbMultiPoint
	wkbMultiLine
	wkbMultiPolygon
	wkbCollection
	wkbArcs
	wkbCompoundCurve
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
)

func (c *cursor) wkbHeader() (kind, dimensions int) {
	if c.order = binary.ByteOrder(binary.BigEndian); c.take(1)[0] == 1 {
		c.order = binary.LittleEndian
	}
	code := c.number()
	if hasSRID := code>>29&1 == 1; hasSRID {
		c.take(4)
	}
	iso := code & 0xffff
	return iso % 1000, 2 + (iso/1000+1)/2 + code>>31&1 + code>>30&1
}

func (c *cursor) wkb(p *parts, depth int) error {
	kind, dimensions := c.wkbHeader()
	if c.short || depth > deepestNesting {
		return errDamaged
	}
	var err error
	switch kind {
	case wkbPoint:
		if point := c.points(1, dimensions)[0]; !math.IsNaN(point[0]) {
			p.points = append(p.points, point)
		}
	case wkbLine, wkbArcs, wkbCompoundCurve:
		c.curve(kind, dimensions)
		p.hasLines = true
	case wkbPolygon:
		polygon := make(orb.Polygon, c.count(4))
		for i := range polygon {
			polygon[i] = c.points(c.count(16), dimensions)
		}
		err = p.addPolygon(polygon)
	case wkbCurvePolygon:
		polygon := make(orb.Polygon, c.count(9))
		for i := range polygon {
			polygon[i] = c.curve(c.wkbHeader())
		}
		err = p.addPolygon(polygon)
	case wkbMultiPoint, wkbMultiLine, wkbMultiPolygon, wkbCollection, wkbMultiCurve, wkbMultiSurface:
		for n := c.count(5); n > 0 && err == nil; n-- {
			err = c.wkb(p, depth+1)
		}
	default:
		return errLines
	}
	if c.short {
		return errDamaged
	}
	return err
}
