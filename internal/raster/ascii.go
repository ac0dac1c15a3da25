package raster

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var headerKeys = strings.Fields("ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value")

func parseASCII(data []byte) (*grid, error) {
	words := bufio.NewScanner(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	words.Split(bufio.ScanWords)
	header := map[string]float64{}
	for words.Scan() && slices.Contains(headerKeys, strings.ToLower(words.Text())) {
		key := strings.ToLower(words.Text())
		words.Scan()
		value, err := strconv.ParseFloat(words.Text(), 64)
		if err != nil {
			return nil, fmt.Errorf("%s is %.40q, which is not a number with a decimal point", key, words.Text())
		}
		header[key] = value
	}
	if len(header) == 0 {
		return nil, errors.New("this is neither an ESRI ASCII grid nor a GeoTIFF; export it as one of them")
	}
	g := &grid{wide: cmp.Or(header["cellsize"], header["dx"]), tall: cmp.Or(header["cellsize"], header["dy"])}
	if err := g.allocate(header["ncols"], header["nrows"]); err != nil {
		return nil, err
	}
	left, hasLeft := corner(header, "xll", g.wide)
	bottom, hasBottom := corner(header, "yll", g.tall)
	if !hasLeft || !hasBottom {
		return nil, errors.New("the header lacks xllcorner or yllcorner; export the grid again")
	}
	g.left, g.top = left, bottom+float64(g.rows)*g.tall
	for i := range g.values {
		value, err := strconv.ParseFloat(words.Text(), 64)
		if err != nil {
			return nil, fmt.Errorf("row %d, column %d of the grid is %.40q, not a number", i/g.columns+1, i%g.columns+1, words.Text())
		}
		if value != header["nodata_value"] {
			g.values[i] = value
		}
		if words.Scan() && i == len(g.values)-1 {
			return nil, errors.New("the grid has more values than ncols × nrows; export it again")
		}
	}
	return g, nil
}

func corner(header map[string]float64, prefix string, cellSize float64) (float64, bool) {
	if centre, ok := header[prefix+"center"]; ok {
		return centre - cellSize/2, true
	}
	value, ok := header[prefix+"corner"]
	return value, ok
}
