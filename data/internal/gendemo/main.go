// Gendemo writes the data of the made-up examples, demo and pigs, into a folder of examples.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"github.com/hato-epi/hato/internal/random"
)

const (
	seed  = 1
	label = "made-up data"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gendemo FOLDER")
	}
	if err := errors.Join(write(filepath.Join(os.Args[1], "demo")), writePigs(filepath.Join(os.Args[1], "pigs"))); err != nil {
		log.Fatal(err)
	}
}

func write(folder string) error {
	districts := drawDistricts(random.New(seed, "districts"))
	shrink(districts)
	boundaries, err := boundariesGeoJSON(districts)
	if err != nil {
		return err
	}
	census, err := censusCSV(districts, random.New(seed, "census"))
	if err != nil {
		return err
	}
	return errors.Join(save(folder, "districts.geojson", boundaries), save(folder, "census.csv", census))
}

func writePigs(folder string) error {
	province := drawProvince(random.New(seed, "province"))
	boundaries, err := boundariesGeoJSON(province)
	if err != nil {
		return err
	}
	farms := drawPigFarms(province, random.New(seed, "pig farms"))
	return errors.Join(save(folder, "districts.geojson", boundaries), save(folder, "farms.csv", pigFarmsCSV(farms)),
		save(folder, "movements.csv", pigMovementsCSV(farms, province, random.New(seed, "pig movements"))))
}

func save(folder, name string, content []byte) error {
	return os.WriteFile(filepath.Join(folder, name), content, 0o644)
}

func between(s *random.Stream, low, high float64) float64 { return low + (high-low)*s.Float64() }
