package main

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/internal/random"
)

var censusHeader = []string{
	"code", "district", "region",
	"cattle", "cattle_farms", "cattle_farms_1_50", "cattle_farms_51_100", "cattle_farms_101_500", "cattle_farms_501_up",
	"female_calves", "male_calves", "cows", "bulls_and_steers",
	"pigs", "pig_farms", "sheep", "sheep_farms", "note",
}

func censusCSV(districts []district, s random.Stream) ([]byte, error) {
	rows := [][]string{censusHeader}
	for _, d := range districts {
		row := []string{d.code, d.name, d.region.name}
		for _, n := range countDistrict(d, s.Named(d.code)) {
			row = append(row, strconv.Itoa(n))
		}
		rows = append(rows, append(row, label))
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return text.Bytes(), err
}

// countDistrict tallies herds drawn one by one, so that head counts and size classes always agree.
func countDistrict(d district, s random.Stream) []int {
	farms := d.farmsPerKm2 * planar.Area(d.shapeKm)
	cattleFarms := int(farms * d.region.cattleShare)
	pigFarms := int(farms * d.region.pigShare)
	sheepFarms := int(math.Ceil(farms)) - cattleFarms - pigFarms

	cattleHerds := drawHerds(cattleFarms, d.region.medianCattleHerd, s.Named("cattle"))
	var byClass [4]int
	for _, head := range cattleHerds {
		class, _ := slices.BinarySearch([]int{50, 100, 500}, head)
		byClass[class]++
	}
	cattle := sum(cattleHerds)
	share := func(low, high float64) int { return int(float64(cattle) * between(&s, low, high)) }
	femaleCalves, maleCalves, cows := share(0.10, 0.13), share(0.09, 0.12), share(0.48, 0.60)

	return []int{
		cattle, cattleFarms, byClass[0], byClass[1], byClass[2], byClass[3],
		femaleCalves, maleCalves, cows, cattle - femaleCalves - maleCalves - cows,
		sum(drawHerds(pigFarms, 8, s.Named("pigs"))), pigFarms,
		sum(drawHerds(sheepFarms, 22, s.Named("sheep"))), sheepFarms,
	}
}

// drawHerds returns log-normal herd sizes.
func drawHerds(farms int, medianHead float64, s random.Stream) []int {
	r := s.Rand()
	herds := make([]int, farms)
	for i := range herds {
		herds[i] = int(math.Ceil(medianHead * math.Exp(1.15*r.NormFloat64())))
	}
	return herds
}

func sum(counts []int) int {
	total := 0
	for _, n := range counts {
		total += n
	}
	return total
}
