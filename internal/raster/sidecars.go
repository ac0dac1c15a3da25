package raster

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

const mostMetadataBytes = 64 << 20

// sidecar returns the first file that exists with one of the endings, or "". A * stands for the raster's own ending.
func sidecar(path string, endings ...string) string {
	own := filepath.Ext(path)
	for _, ending := range endings {
		for _, spelling := range []string{ending, strings.ToUpper(ending)} {
			name := strings.TrimSuffix(path, own) + strings.Replace(spelling, "*", own, 1)
			if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
				return name
			}
		}
	}
	return ""
}

var (
	prjEndings   = []string{".prj"}
	worldEndings = []string{".tfw", ".tifw", ".wld"}
	auxEndings   = []string{"*.aux.xml"}
	maskEndings  = []string{"*.msk"}
)

// Sidecars returns the endings of the files beside a raster that Read also reads, such as ".tif.aux.xml".
func Sidecars(path string) (found []string) {
	for _, endings := range [][]string{prjEndings, worldEndings, auxEndings, maskEndings} {
		if name := sidecar(path, endings...); name != "" {
			found = append(found, name[len(path)-len(filepath.Ext(path)):])
		}
	}
	return found
}

// readSidecars follows GDAL: an .aux.xml overrides the raster, and the other files fill its gaps.
func (g *grid) readSidecars(path string) error {
	for _, kind := range []struct {
		endings  []string
		isNeeded bool
		parse    func([]byte) error
	}{
		{prjEndings, g.crs == "", g.parsePRJ},
		{worldEndings, g.wide == 0, g.parseWorldFile},
		{auxEndings, true, g.parseAux},
	} {
		name := sidecar(path, kind.endings...)
		if name == "" || !kind.isNeeded {
			continue
		}
		data, err := readSmall(name)
		if err == nil {
			err = kind.parse(bytes.Trim(data, "\ufeff \t\r\n\x00"))
		}
		if err != nil {
			return fmt.Errorf("%s, beside the raster, cannot be read: %w", filepath.Base(name), err)
		}
	}
	return nil
}

func readSmall(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > mostMetadataBytes {
		return nil, errors.New("it is over 64 MiB, which is the limit")
	}
	return os.ReadFile(path)
}

func (g *grid) parsePRJ(data []byte) error {
	if len(data) > 0 {
		g.system = system{crs: string(data)}
	}
	return nil
}

func sixNumbers(text string) (numbers [6]float64, err error) {
	words := strings.Fields(text)
	if len(words) != len(numbers) {
		return numbers, errors.New("six numbers must place the raster")
	}
	for i := 0; i < len(words) && err == nil; i++ {
		numbers[i], err = strconv.ParseFloat(words[i], 64)
	}
	return numbers, err
}

func (g *grid) parseWorldFile(data []byte) error {
	n, err := sixNumbers(strings.ReplaceAll(string(data), ",", "."))
	return cmp.Or(err, g.setTransform([6]float64{n[4] - n[0]/2, n[0], n[2], n[5] - n[3]/2, n[1], n[3]}))
}

// setTransform takes GDAL's six numbers: x = t0 + column t1 + row t2, and y = t3 + column t4 + row t5.
func (g *grid) setTransform(t [6]float64) error {
	if t[2] != 0 || t[4] != 0 {
		return errors.New("the raster is rotated; name one whose rows run from west to east")
	}
	g.left, g.wide, g.top, g.tall = t[0], t[1], t[3], -t[5]
	return nil
}

type auxBand struct {
	Band                       int `xml:"band,attr"`
	NoDataValue, Scale, Offset string
	Categories                 []string  `xml:"CategoryNames>Category"`
	ColorTable                 *struct{} `xml:"ColorTable"`
	Fields                     []struct {
		Type string
	} `xml:"GDALRasterAttributeTable>FieldDefn"`
}

func decodeXML[T any](data []byte, target *T) error {
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(string(data), "?")))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) {
		return charmap.Windows1252.NewDecoder().Reader(r), nil
	}
	if err := decoder.Decode(target); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// setNumber leaves target alone if there is no text.
func setNumber(target *float64, text string) (err error) {
	text = strings.ToLower(strings.Trim(text, " \t\r\n\x00"))
	switch {
	case text == "":
	case strings.Contains(text, "nan") || strings.Contains(text, "#in"): // as C libraries spell what is not a number
		*target = math.NaN()
	default:
		*target, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil && !errors.Is(err, strconv.ErrRange) {
			return fmt.Errorf("the no-data value, scale or offset %.40q is not a number", text)
		}
	}
	return nil
}

func (g *grid) parseAux(data []byte) error {
	var aux struct {
		SRS, GeoTransform string
		Bands             []auxBand `xml:"PAMRasterBand"`
		Items             []struct {
			Key  string `xml:"key,attr"`
			Text string `xml:",chardata"`
		} `xml:"Metadata>MDI"`
	}
	err := decodeXML(data, &aux)
	if aux.SRS != "" {
		g.system = system{crs: aux.SRS}
	}
	if aux.GeoTransform != "" {
		numbers, numbersErr := sixNumbers(strings.ReplaceAll(aux.GeoTransform, ",", " "))
		err = cmp.Or(err, numbersErr, g.setTransform(numbers))
	}
	for _, item := range aux.Items {
		err = cmp.Or(err, g.setDatasetItem(item.Key, item.Text))
	}
	for _, band := range aux.Bands {
		if band.Band != g.band+1 {
			continue
		}
		err = cmp.Or(err, setNumber(&g.noData, band.NoDataValue),
			setNumber(&g.scale, band.Scale), setNumber(&g.offset, band.Offset))
		const textField = "2"
		switch {
		case len(band.Categories) > 0:
			g.classSign, g.classNames = "category names", band.Categories
		case band.ColorTable != nil:
			g.classSign = "a palette"
		case slices.Contains(band.Fields, struct{ Type string }{textField}):
			g.classSign = "a table of class names"
		}
	}
	return err
}

// setDatasetItem reads the no-data value that GDAL may give for all bands at once.
func (g *grid) setDatasetItem(name, text string) error {
	if values := strings.Fields(text); name == "NODATA_VALUES" && len(values) == 1 {
		return setNumber(&g.noData, values[0])
	}
	return nil
}

func (g *grid) readMaskFile(path string) error {
	name := sidecar(path, maskEndings...)
	if name == "" {
		return nil
	}
	f, size, err := open(name)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	images, err := readImages(io.NewSectionReader(f, 0, size))
	if err == nil {
		err = images[0].mask(g, min(g.band, images[0].bands()-1))
	}
	if err != nil {
		return fmt.Errorf("%s, beside the raster, cannot be read: %w", filepath.Base(name), err)
	}
	return nil
}
