package gis

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const deepestXML = 100

// A placemark is a feature of KML.
type placemark struct {
	parts
	rings      orb.Polygon // of the polygon that is being read
	fault      error
	properties map[string]string
	folders    []string
}

type kmlElement struct {
	tag  string
	name string // its name attribute; for a folder, its <name>
}

type kmlParser struct {
	open       []kmlElement
	text       []byte
	current    *placemark
	placemarks []*placemark
	isNumber   map[string]bool // by the fields of schemas
}

func (r *reader) readKML(path string) error {
	data, err := readUnpacked(path)
	if err != nil {
		return err
	}
	return r.parseKML(data)
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// parseKML reads the placemarks of all folders, or of the one that the layer key names. Links are not followed.
func (r *reader) parseKML(documents ...[]byte) error {
	k := kmlParser{isNumber: map[string]bool{}}
	for _, data := range documents {
		declared := ""
		if m := declaredEncoding.FindSubmatch(data); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
			declared = string(m[1])
		}
		data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
		if err == nil {
			data, err = r.decode(data, declared)
		}
		if err != nil {
			return err
		}
		if err := k.parse(data); err != nil {
			return fmt.Errorf("this is not valid KML (%w); check that the file is whole", err)
		}
	}
	if len(k.placemarks) == 0 {
		return errors.New("the KML holds no placemark, and links to other files are not followed; name one that does")
	}
	names, folders := map[string]bool{}, map[string]bool{}
	k.placemarks = slices.DeleteFunc(k.placemarks, func(p *placemark) bool {
		for _, folder := range p.folders {
			folders[folder] = true
		}
		return r.options.Layer != "" && !slices.Contains(p.folders, r.options.Layer)
	})
	if len(k.placemarks) == 0 {
		return fmt.Errorf("set the layer key to one of the file's folders: %q", slices.Sorted(maps.Keys(folders)))
	}
	for _, p := range k.placemarks {
		for name := range p.properties {
			names[name] = true
		}
	}
	r.Columns = slices.Sorted(maps.Keys(names))
	if err := checkCells(len(k.placemarks), len(r.Columns)); err != nil {
		return err
	}
	isNumber := make([]bool, len(r.Columns))
	for i, name := range r.Columns {
		isNumber[i] = k.isNumber[name]
	}
	for _, p := range k.placemarks {
		f := Feature{IsNumber: isNumber, fault: p.fault}
		for _, name := range r.Columns {
			f.Values = append(f.Values, p.properties[name])
		}
		if f.fault == nil {
			f.Geometry, f.fault = p.geometry()
		}
		r.Features = append(r.Features, f)
	}
	return nil
}

func (k *kmlParser) parse(data []byte) error {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(k.open) == deepestXML {
				return errors.New("elements are nested too deeply")
			}
			k.start(token)
		case xml.CharData:
			k.text = append(k.text, token...)
		case xml.EndElement:
			element := k.open[len(k.open)-1]
			if k.open = k.open[:len(k.open)-1]; len(k.open) > 0 {
				k.end(element, &k.open[len(k.open)-1], string(bytes.TrimSpace(k.text)))
			}
			k.text = k.text[:0]
		}
	}
}

func (k *kmlParser) start(token xml.StartElement) {
	attribute := func(name string) string {
		if i := slices.IndexFunc(token.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return token.Attr[i].Value
		}
		return ""
	}
	switch token.Name.Local {
	case "SimpleField":
		k.isNumber[attribute("name")] = slices.Contains(kmlNumberTypes, strings.TrimPrefix(attribute("type"), "xsd:"))
	case "Placemark":
		k.current = &placemark{properties: map[string]string{}}
		k.placemarks = append(k.placemarks, k.current)
		for _, element := range k.open {
			if element.name != "" {
				k.current.folders = append(k.current.folders, element.name)
			}
		}
	}
	k.open, k.text = append(k.open, kmlElement{token.Name.Local, attribute("name")}), k.text[:0]
}

var kmlNumberTypes = []string{"int", "uint", "short", "ushort", "float", "double"}

func (k *kmlParser) end(element kmlElement, parent *kmlElement, text string) {
	p := k.current
	switch tag := element.tag; {
	case tag == "name" && (parent.tag == "Folder" || parent.tag == "Document"):
		parent.name = text
	case p == nil:
	case tag == "Placemark":
		k.current = nil
	case tag == "description" && parent.tag == "Placemark" && tableRow.MatchString(text):
		for _, row := range tableRow.FindAllStringSubmatch(text, -1) {
			if value := plainText(row[2]); value != "<Null>" {
				p.setIfEmpty(plainText(row[1]), value)
			}
		}
	case (tag == "name" || tag == "description") && parent.tag == "Placemark":
		p.setIfEmpty(tag, text)
	case tag == "SimpleData":
		p.properties[element.name] = cmp.Or(text, p.properties[element.name])
	case tag == "value" && parent.tag == "Data":
		p.properties[parent.name] = cmp.Or(text, p.properties[parent.name])
	case parent.tag == "ExtendedData" && text != "":
		p.setIfEmpty(tag, text)
	case tag == "coordinates":
		p.addCoordinates(text, parent.tag, k.open[max(0, len(k.open)-2)].tag)
	case tag == "Track":
		p.hasLines = true
	case tag == "Polygon":
		p.fault, p.rings = cmp.Or(p.fault, p.addPolygon(p.rings)), nil
	}
}

// ArcGIS writes attributes in the description, as a table of names and values.
var (
	tableRow = regexp.MustCompile(`(?i)<tr[^>]*>\s*<t[dh][^>]*>([^<]+)</t[dh]>\s*<td[^>]*>([^<]*)</td>\s*</tr>`)
	comma    = regexp.MustCompile(`\s*,\s*`)
)

func plainText(cell string) string { return strings.TrimSpace(html.UnescapeString(cell)) }

func (p *placemark) setIfEmpty(name, value string) {
	p.properties[name] = cmp.Or(p.properties[name], value)
}

func (p *placemark) addCoordinates(text, shape, boundary string) {
	if strings.Contains(text, ", ") || strings.Contains(text, " ,") {
		text = comma.ReplaceAllString(text, ",")
	}
	var points []orb.Point
	for tuple := range strings.FieldsSeq(text) {
		lonText, rest, _ := strings.Cut(tuple, ",")
		latText, height, _ := strings.Cut(rest, ",")
		lon, lonErr := strconv.ParseFloat(lonText, 64)
		lat, latErr := strconv.ParseFloat(latText, 64)
		if lonErr != nil || latErr != nil || strings.Contains(height, ",") {
			p.fault = fmt.Errorf("%.40q is not a longitude and a latitude", tuple)
			return
		}
		points = append(points, orb.Point{lon, lat})
	}
	switch {
	case shape == "Point":
		p.points = append(p.points, points...)
	case boundary == "outerBoundaryIs":
		p.rings = slices.Insert(p.rings, 0, points)
	case boundary == "innerBoundaryIs":
		p.rings = append(p.rings, points)
	default:
		p.hasLines = true
	}
}
