package gis

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

const mostUnpackedBytes = 1 << 30

var shapefileParts = []string{".shp", ".dbf", ".prj", ".cpg"}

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

func (r *reader) readZip(path string) error {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return errDamaged
	}
	defer func() { _ = archive.Close() }()
	var layers []string
	for _, f := range archive.File {
		if name := filepath.Base(f.Name); extension(name) == ".shp" && !strings.HasPrefix(name, "._") {
			layers = append(layers, stem(f.Name))
		}
	}
	if len(layers) == 0 {
		return errors.New("the zip holds no Shapefile; unpack it and name the file inside")
	}
	layer, err := r.chooseLayer(layers)
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	room := uint64(mostUnpackedBytes)
	for _, f := range archive.File {
		if !strings.EqualFold(stem(f.Name), layer) {
			continue
		}
		// archive/zip fails on a member that is longer than it declares.
		if f.UncompressedSize64 > room {
			return errors.New("the Shapefile unpacks to over 1 GiB; unpack it and name the .shp")
		}
		room -= f.UncompressedSize64
		member, err := f.Open()
		if err == nil {
			files[extension(f.Name)], err = io.ReadAll(member)
		}
		if err != nil {
			return errDamaged
		}
	}
	return r.parseShapefile(files)
}

func (r *reader) parseShapefile(files map[string][]byte) error {
	if files[".dbf"] == nil {
		return errors.New("the Shapefile's .dbf is missing; keep it beside the .shp, with the same name")
	}
	text := func(ending string) string { return string(bytes.Trim(files[ending], "\ufeff \r\n\x00")) }
	if r.crs = text(".prj"); r.crs == "" && r.options.CRS == "" {
		r.note("the Shapefile has no .prj", "read as longitude and latitude on WGS84")
	}
	records, err := r.parseDBF(files[".dbf"], text(".cpg"))
	if err != nil {
		return err
	}
	c := &cursor{data: files[".shp"], order: binary.BigEndian}
	const fileCode = 9994
	if c.order.Uint32(c.take(100)) != fileCode {
		return errDamaged
	}
	for i, f := range records {
		c.take(4)
		content := c.take(2 * c.count(2))
		if c.short {
			return errDamaged
		}
		if f == nil {
			r.note("some records are marked as deleted", "left out")
			continue
		}
		if f.Geometry, err = parseShape(content); err != nil {
			return r.at(i+1, err)
		}
		r.Features = append(r.Features, *f)
	}
	if len(c.data) >= 12 {
		return errors.New("the .shp has more shapes than the .dbf has records; export the Shapefile again")
	}
	return nil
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

// parseDBF gives nil for a deleted record.
func (r *reader) parseDBF(data []byte, encoding string) ([]*Feature, error) {
	const entry = 32
	if len(data) < entry {
		return nil, errDamaged
	}
	order := binary.LittleEndian
	count, start, width := int(order.Uint32(data[4:])), int(order.Uint16(data[8:])), int(order.Uint16(data[10:]))
	if width == 0 || start+count*width > len(data) {
		return nil, errDamaged
	}
	var failure error
	text := func(field []byte) string {
		field, _, _ = bytes.Cut(field, []byte{0})
		decoded, err := r.decode(field, encoding)
		if err != nil {
			failure = err
		}
		return strings.TrimSpace(string(decoded))
	}
	offsets := []int{1}
	var isNumber []bool
	for at := entry; at+entry <= start && data[at] != '\r'; at += entry {
		r.Columns = append(r.Columns, text(data[at:at+11]))
		isNumber = append(isNumber, data[at+11] == 'N' || data[at+11] == 'F')
		end := offsets[len(offsets)-1] + int(data[at+16])
		if offsets = append(offsets, end); end > width || data[at+16] == 0 {
			return nil, errDamaged
		}
	}
	records := make([]*Feature, count)
	for i := range records {
		record := data[start+i*width:]
		if record[0] == '*' {
			continue
		}
		records[i] = &Feature{IsNumber: isNumber}
		for j := range r.Columns {
			value := text(record[offsets[j]:offsets[j+1]])
			if isNumber[j] {
				value = strings.Trim(value, "*") // a missing number
			}
			records[i].Values = append(records[i].Values, value)
		}
	}
	return records, failure
}
