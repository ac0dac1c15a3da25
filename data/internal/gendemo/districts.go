package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/internal/random"
)

// The country lies in the South Pacific, over 1,000 km from any land.
const centreLon, centreLat = -120.0, -40.0

var mainlandNames = []string{
	"Alvarén", "Brisamar", "Calduña", "Dorvalle", "Esmerín", "Fontalva", "Guarendó", "Helmira",
	"Irubel", "Jaralún", "Lomavieja", "Marzuela", "Nevarí", "Ñandrel", "Olmarán", "Peñaluz",
	"Quirvana", "Río Telmar", "Salvirón", "Tormelia", "Urdavel", "Valdorín", "Yarumel", "Zafrín",
	"Alto Merión", "Bajo Merión", "Cerro Ulmán", "Dunaval", "Elvarra", "Frondela", "Güirama", "Hondamar",
	"Llano Ferín", "Montelirio", "Norvada", "Orzabé", "Puerto Ansel", "Rocalma", "Sotomira",
}

type region struct {
	name, codePrefix string
	// cattleShare and pigShare are shares of the farms; the others keep sheep.
	cattleShare, pigShare float64
	medianCattleHerd      float64
}

var (
	coast    = region{"coast", "01", 0.55, 0.35, 16}
	highland = region{"highland", "02", 0.50, 0.08, 9}
	lowland  = region{"lowland", "03", 0.80, 0.15, 28}
)

type district struct {
	code, name  string
	region      region
	shapeKm     orb.MultiPolygon
	farmsPerKm2 float64
}

func drawDistricts(s random.Stream) []district {
	ripples := drawRipples(s.Named("ripples"))
	cells := divide(oval(orb.Point{}, 125, 165), len(mainlandNames), s.Named("cells"))
	var districts []district
	for i, cell := range cells {
		centre := centroid(cell)
		districts = append(districts, district{
			name:        mainlandNames[i],
			region:      regionAt(centre),
			shapeKm:     orb.MultiPolygon{{roughen(cell, ripples)}},
			farmsPerKm2: farmsPerKm2At(centre),
		})
	}
	districts = append(districts, district{
		name:   "Isla Albarén",
		region: coast,
		shapeKm: orb.MultiPolygon{
			{roughen(oval(orb.Point{-150, -95}, 13, 24), ripples)},
			{roughen(oval(orb.Point{-140, -135}, 6, 5), ripples)},
		},
		farmsPerKm2: 0.15,
	})
	slices.SortStableFunc(districts, func(a, b district) int { return cmp.Compare(a.region.codePrefix, b.region.codePrefix) })
	numbered := map[region]int{}
	for i, d := range districts {
		numbered[d.region]++
		districts[i].code = fmt.Sprintf("%s%02d", d.region.codePrefix, numbered[d.region])
	}
	return districts
}

func regionAt(p orb.Point) region {
	switch {
	case p[0] < -45:
		return coast
	case p[0] < 30:
		return highland
	default:
		return lowland
	}
}

// farmsPerKm2At is sparse but for two farming basins, so that most outbreaks stay small and a few do not.
func farmsPerKm2At(p orb.Point) float64 {
	basin := func(centre orb.Point, radiusKm float64) float64 {
		return math.Exp(-planar.DistanceSquared(p, centre) / (2 * radiusKm * radiusKm))
	}
	return min(0.7, 0.05+0.72*basin(orb.Point{-55, 70}, 36)+0.42*basin(orb.Point{55, -65}, 38))
}

// shrink makes the country small enough for its basins to be as crowded as real smallholder districts, about 6 farms a km².
func shrink(districts []district) {
	const factor = 3
	for i := range districts {
		districts[i].farmsPerKm2 *= factor * factor
		for _, polygon := range districts[i].shapeKm {
			for j, p := range polygon[0] {
				polygon[0][j] = orb.Point{p[0] / factor, p[1] / factor}
			}
		}
	}
}

func toLonLat(p orb.Point) orb.Point {
	const kmPerDegree = 111.2
	lat := centreLat + p[1]/kmPerDegree
	lon := centreLon + p[0]/(kmPerDegree*math.Cos(lat*math.Pi/180))
	return orb.Point{math.Round(lon*1e4) / 1e4, math.Round(lat*1e4) / 1e4}
}

// boundariesGeoJSON writes one district a line.
func boundariesGeoJSON(districts []district) ([]byte, error) {
	var lines [][]byte
	for _, d := range districts {
		shape := d.shapeKm.Clone()
		for _, polygon := range shape {
			for i, p := range polygon[0] {
				polygon[0][i] = toLonLat(p)
			}
		}
		feature := geojson.NewFeature(shape)
		feature.Properties = geojson.Properties{"code": d.code, "name": d.name, "region": d.region.name, "note": label}
		line, err := feature.MarshalJSON()
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	const layout = `{"type":"FeatureCollection","name":"Districts of a made-up country","features":[` + "\n%s\n]}\n"
	return fmt.Appendf(nil, layout, bytes.Join(lines, []byte(",\n"))), nil
}
