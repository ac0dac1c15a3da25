package raster

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
)

func parseGeoTIFF(file *io.SectionReader, band int) (*grid, error) {
	images, err := readImages(file)
	if err != nil {
		return nil, err
	}
	t := images[0]
	g := &grid{band: max(0, band-1), meaning: plainMeaning()}
	if err := g.setSize(float64(t.integer(tagWidth, 0, 0)), float64(t.integer(tagHeight, 0, 0))); err != nil {
		return nil, err
	}
	bands, hasAlpha := t.bands(), t.integer(tagExtraBands, t.count(tagExtraBands)-1, 0) > 0
	if hasAlpha {
		bands--
	}
	if band == 0 && bands != 1 || band > bands {
		return nil, fmt.Errorf("the GeoTIFF has %d bands; choose one with the band key, as in band = 1", bands)
	}
	g.load = func() error {
		err := t.readBand(g, g.band, func(at int, value float64) { g.values[at] = value })
		if err == nil && hasAlpha {
			err = t.mask(g, bands)
		}
		const isMask = 4 // of the full image, not of an overview
		for _, image := range images[1:] {
			if err == nil && image.integer(tagKind, 0, 0) == isMask {
				err = image.mask(g, 0)
			}
		}
		return err
	}
	return g, cmp.Or(t.georeference(g), t.readMeaning(g))
}

// mask takes the data from the cells where a band of this image is 0.
func (t *tiff) mask(g *grid, band int) error {
	return t.readBand(g, band, func(at int, value float64) {
		if !(value > 0) {
			g.values[at] = math.NaN()
		}
	})
}

func (t *tiff) georeference(g *grid) error {
	switch {
	case t.count(tagScale) >= 2 && t.count(tagTiePoint) == 6:
		g.wide, g.tall = t.real(tagScale, 0), math.Abs(t.real(tagScale, 1))
		g.left = t.real(tagTiePoint, 3) - t.real(tagTiePoint, 0)*g.wide
		g.top = t.real(tagTiePoint, 4) + t.real(tagTiePoint, 1)*g.tall
	case t.count(tagTransform) == 16:
		m := func(i int) float64 { return t.real(tagTransform, i) }
		if err := g.setTransform([6]float64{m(3), m(0), m(1), m(7), m(4), m(5)}); err != nil {
			return err
		}
	}
	keys := t.geoKeys()
	const pixelIsPoint = 2
	if keys[keyRasterType] == pixelIsPoint {
		g.left, g.top = g.left-g.wide/2, g.top+g.tall/2
	}
	g.system = keys.system(t.text(tagGeoText))
	return nil
}

func (t *tiff) readMeaning(g *grid) error {
	g.isReal = t.integer(tagSampleFormat, 0, unsigned) == floating
	if t.count(tagPalette) > 0 {
		g.classSign = "a palette"
	}
	var metadata struct {
		Items []struct {
			Name string `xml:"name,attr"`
			Role string `xml:"role,attr"`
			Band int    `xml:"sample,attr"`
			Text string `xml:",chardata"`
		} `xml:"Item"`
	}
	err := setNumber(&g.noData, t.text(tagNoData))
	if decodeXML([]byte(strings.TrimRight(t.text(tagMetadata), "\x00")), &metadata) != nil {
		g.note("the GeoTIFF's metadata cannot be read", "its values are taken with no scale or offset")
		return err
	}
	for _, item := range metadata.Items {
		switch {
		case item.Role == "":
			err = cmp.Or(err, g.setDatasetItem(item.Name, item.Text))
		case item.Band != g.band:
		case item.Role == "scale":
			err = cmp.Or(err, setNumber(&g.scale, item.Text))
		case item.Role == "offset":
			err = cmp.Or(err, setNumber(&g.offset, item.Text))
		}
	}
	return err
}
