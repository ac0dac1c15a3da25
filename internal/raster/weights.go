package raster

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// A meaning says what a band's stored values stand for.
type meaning struct {
	noData        float64 // NaN if there is none
	isReal        bool
	scale, offset float64
	// classSign is what shows that the values are class codes, such as "a palette".
	classSign  string
	classNames []string // by code
}

func plainMeaning() meaning { return meaning{noData: math.NaN(), scale: 1} }

// isNoData allows for a no-data value that was written with fewer digits than the cells have. The largest 32-bit
// real is rounded in many ways, and is never a measurement.
func (m *meaning) isNoData(value float64) bool {
	const tolerance, nearLargestFloat32 = 4.0 / (1 << 23), 3.39e38
	return math.IsNaN(value) || value == m.noData || math.Abs(value) > nearLargestFloat32 ||
		m.isReal && math.Abs(value-m.noData) < tolerance*math.Abs(m.noData)
}

// weigh turns stored values into weights.
func (g *grid) weigh(options Options) error {
	const mostCodes = 1000
	unweighted := map[float64]bool{}
	looksCoded := g.classSign != "" && !options.AsWeights
	for i, value := range g.values {
		switch {
		case g.isNoData(value):
			g.values[i] = 0
		case options.Classes != nil:
			if value != math.Trunc(value) {
				return fmt.Errorf("a cell holds %g, which is not a class code; remove the classes key", value)
			}
			weight, isListed := options.Classes[int(value)]
			if g.values[i] = weight; !isListed && len(unweighted) < mostCodes {
				unweighted[value] = true
			}
		default:
			if g.values[i] = value*g.scale + g.offset; looksCoded && value != 0 && len(unweighted) < mostCodes {
				unweighted[value] = true
			}
		}
	}
	codes := slices.Sorted(maps.Keys(unweighted))
	switch {
	case options.Classes == nil && len(codes) > 1: // a single code only says where farms are
		return fmt.Errorf("the raster has %s, so its values are class codes, not weights: %s. Give each class that "+
			"holds farms a weight, as in classes = { CODE = 1 } beside its path; or, if the values are amounts, set "+
			"as_weights = true", g.classSign, g.listClasses(codes))
	case options.Classes == nil || len(codes) == 0:
	case !slices.ContainsFunc(g.values, func(weight float64) bool { return weight > 0 }):
		return fmt.Errorf("the classes key gives a weight to no cell; the other classes are %s", g.listClasses(codes))
	default:
		g.note("classes with no weight in the classes key: "+g.listClasses(codes), "they attract no farms")
	}
	return nil
}

func (m *meaning) listClasses(codes []float64) string {
	const mostListed = 40
	var list []string
	for _, code := range codes[:min(len(codes), mostListed)] {
		text := fmt.Sprintf("%.10g", code)
		if code >= 0 && code < float64(len(m.classNames)) && m.classNames[int(code)] != "" {
			text += fmt.Sprintf(" (%.40s)", m.classNames[int(code)])
		}
		list = append(list, text)
	}
	if len(codes) > mostListed {
		list = append(list, "and more")
	}
	return strings.Join(list, ", ")
}
