package raster

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

var headerKeys = strings.Fields("ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value")

var errUnknownFormat = errors.New("this is neither an ESRI ASCII grid nor a GeoTIFF; check the path key")

func parseASCII(file *io.SectionReader) (*grid, error) {
	const mostFileBytes = 1 << 30
	if file.Size() > mostFileBytes {
		return nil, errors.New("an ASCII grid may have up to 1 GiB; name a GeoTIFF, or a grid with larger cells")
	}
	text := bufio.NewReader(file)
	if first, _, err := text.ReadRune(); err == nil && first != '\ufeff' {
		_ = text.UnreadRune() // cannot fail after ReadRune
	}
	words := bufio.NewScanner(text)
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
		return nil, errUnknownFormat
	}
	g := &grid{wide: cmp.Or(header["cellsize"], header["dx"]), tall: cmp.Or(header["cellsize"], header["dy"])}
	g.meaning = plainMeaning()
	if value, ok := header["nodata_value"]; ok {
		g.noData, g.isReal = value, true
	}
	if err := g.setSize(header["ncols"], header["nrows"]); err != nil {
		return nil, err
	}
	left, hasLeft := corner(header, "xll", g.wide)
	bottom, hasBottom := corner(header, "yll", g.tall)
	if !hasLeft || !hasBottom {
		return nil, errors.New("the header lacks xllcorner or yllcorner; check that the file is whole")
	}
	g.left, g.top = left, bottom+float64(g.rows)*g.tall
	g.load = func() error { return g.scanValues(words) }
	return g, nil
}

// scanValues starts at the word that words holds.
func (g *grid) scanValues(words *bufio.Scanner) error {
	at, hasMore := 0, true
	for row := range g.rows {
		next := 0 // in g.kept
		for column := range g.columns {
			value, err := strconv.ParseFloat(string(words.Bytes()), 64)
			if err != nil {
				return fmt.Errorf("row %d, column %d of the grid is %.40q, not a number", row+1, column+1, words.Text())
			}
			if row >= g.firstRow && row < g.endRow && next < len(g.kept) && g.kept[next] == column {
				g.values[at] = value
				at, next = at+1, next+1
			}
			hasMore = words.Scan()
		}
	}
	if hasMore {
		return errors.New("the grid has more values than ncols × nrows, so it is damaged")
	}
	return nil
}

func corner(header map[string]float64, prefix string, cellSize float64) (float64, bool) {
	if centre, ok := header[prefix+"center"]; ok {
		return centre - cellSize/2, true
	}
	value, ok := header[prefix+"corner"]
	return value, ok
}
