// Gendemo writes the boundaries and census of the made-up example country into a folder.
package main

import (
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
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(folder string) error {
	districts := drawDistricts(random.New(seed, "districts"))
	boundaries, err := boundariesGeoJSON(districts)
	if err != nil {
		return err
	}
	census, err := censusCSV(districts, random.New(seed, "census"))
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(folder, "districts.geojson"), boundaries, 0o644); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "census.csv"), census, 0o644)
}

func between(s *random.Stream, low, high float64) float64 { return low + (high-low)*s.Float64() }
