package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/internal/random"
)

const pigFarms = 1400

var comarcaNames = []string{"Arvela", "Belcampo", "Cuendra", "Doriñán", "Escalmar", "Fuentoria", "Galvena", "Hontaria", "Ilvedo"}

type pigFarmType struct {
	name              string
	share, medianHead float64
	// Loads a year of pigs for other farms, and for slaughter.
	sales, slaughters float64
}

var pigFarmTypes = []pigFarmType{
	{"fattening", 0.50, 750, 0, 4},
	{"farrow_to_finish", 0.22, 450, 1, 5},
	{"farrowing", 0.18, 400, 10, 0},
	{"weaning", 0.04, 900, 8, 0},
	{"rearing", 0.03, 400, 6, 0},
	{"multiplier", 0.03, 600, 8, 0},
}

type pigFarm struct {
	kind  *pigFarmType
	place orb.Point
	head  int
}

// drawProvince cuts an oval of about 7,000 km² into districts.
func drawProvince(s random.Stream) (districts []district) {
	for i, cell := range divide(oval(orb.Point{}, 55, 40), len(comarcaNames), s) {
		districts = append(districts, district{
			code: fmt.Sprintf("%02d", i+1), name: comarcaNames[i], region: lowland, shapeKm: orb.MultiPolygon{{cell}},
		})
	}
	return districts
}

// drawPigFarms gathers farms around villages, most of them in the west.
func drawPigFarms(province []district, s random.Stream) (farms []pigFarm) {
	var village orb.Point
	for tries := 0; len(farms) < pigFarms; tries++ {
		if tries%7 == 0 {
			village = orb.Point{-12 + 26*s.Normal(), 5 + 20*s.Normal()}
		}
		place := orb.Point{village[0] + 1.5*s.Normal(), village[1] + 1.5*s.Normal()}
		// The margin keeps farms inside once their places are rounded.
		if !slices.ContainsFunc(province, func(d district) bool {
			return planar.MultiPolygonContains(d.shapeKm, orb.Point{place[0] * 1.02, place[1] * 1.02})
		}) {
			continue
		}
		kind, left := 0, s.Float64()
		for ; kind < len(pigFarmTypes)-1 && left > pigFarmTypes[kind].share; kind++ {
			left -= pigFarmTypes[kind].share
		}
		farms = append(farms, pigFarm{&pigFarmTypes[kind], place, 5 + int(pigFarmTypes[kind].medianHead*math.Exp(0.75*s.Normal()))})
	}
	return farms
}

func pigFarmsCSV(farms []pigFarm) []byte {
	text := []byte("id,type,animals,lon,lat,note\n")
	for i, farm := range farms {
		place := toLonLat(farm.place)
		text = fmt.Appendf(text, "P%d,%s,%d,%g,%g,%s\n", i+1, farm.kind.name, farm.head, place.Lon(), place.Lat(), label)
	}
	return text
}

// pigMovementsCSV covers half a year. A breeder sells to three regular buyers, and each district has two hauliers.
func pigMovementsCSV(farms []pigFarm, province []district, s random.Stream) []byte {
	text := []byte("origin,destination,date,animals,purpose,vehicle\n")
	for i, farm := range farms {
		var buyers []int
		for len(buyers) < 3 {
			j := s.IntN(len(farms))
			if j != i && (farms[j].kind.name == "fattening") == (farm.kind.name != "multiplier") && s.Chance(math.Exp(-planar.Distance(farm.place, farms[j].place)/25)) {
				buyers = append(buyers, j)
			}
		}
		home := slices.IndexFunc(province, func(d district) bool { return planar.MultiPolygonContains(d.shapeKm, farm.place) })
		ship := func(to, purpose string) {
			date := time.Date(2025, time.January, 1+s.IntN(181), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
			text = fmt.Appendf(text, "P%d,%s,%s,%d,%s,V%d\n", i+1, to, date, min(1+farm.head/4, 400), purpose, 2*home+1+s.IntN(2))
		}
		for range s.Poisson(farm.kind.sales / 2) {
			ship(fmt.Sprintf("P%d", buyers[s.IntN(len(buyers))]+1), "rearing")
		}
		for range s.Poisson(farm.kind.slaughters / 2) {
			ship("made-up abattoir", "slaughter")
		}
	}
	return text
}
