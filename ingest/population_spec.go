package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A PopulationSpec is the [population] table: how a census becomes farms.
type PopulationSpec struct {
	// Seed redraws the farms alone; nil stands for the project's seed.
	Seed *uint64 `toml:"seed"`
	// Farms is the national number of farms, or 0 to follow the census.
	Farms int `toml:"farms" min:"1" max:"200000000"`
	// MixedShare is the share of farms that keep more than one species.
	MixedShare float64 `toml:"mixed_share" min:"0" max:"1"`
	// SizeShares maps a farm's total head, such as "1-8" or "39+", to a share of all farms.
	SizeShares map[string]float64 `toml:"size_shares"`
	Types      []TypeRule         `toml:"type"`

	Clusters *ClustersSpec   `toml:"clusters"`
	Raster   *RasterSpec     `toml:"raster"`
	Exclude  []ExclusionSpec `toml:"exclude"`
	// NoRoom says what to do with an area that exclusions cover: "stop" or "ignore_exclusions".
	NoRoom string `toml:"no_room" oneof:"stop,ignore_exclusions"`
}

// A ClustersSpec gathers farms around random centres.
type ClustersSpec struct {
	MeanFarms float64 `toml:"mean_farms,required" min:"1"`
	// SpreadKm is the standard deviation of a farm's offset from its centre, east and north.
	SpreadKm float64 `toml:"spread_km,required" min:"0.001" max:"1000"`
}

// A RasterSpec names a grid whose cells attract farms in proportion to their values.
type RasterSpec struct {
	Path string `toml:"path,required"`
	CRS  string `toml:"crs"`
	// Band chooses among a GeoTIFF's bands, from 1.
	Band int `toml:"band" min:"1"`
	// Classes gives a weight to each class code of a land-cover map. Other classes weigh nothing.
	Classes *map[string]float64 `toml:"classes" min:"0"`
	// AsWeights takes the values as weights though the raster has a palette or category names.
	AsWeights bool `toml:"as_weights"`
}

// An ExclusionSpec names a file of polygons in which no farm is placed.
type ExclusionSpec struct {
	Path  string `toml:"path,required"`
	Layer string `toml:"layer"`
	CRS   string `toml:"crs"`
}

// A TypeRule gives a production type to the farms that it fits. It counts the head of its species and categories.
type TypeRule struct {
	Name       string   `toml:"name,required"`
	Species    []string `toml:"species"`
	Categories []string `toml:"categories"`
	MinShare   float64  `toml:"min_share" min:"0" max:"1"`
	MinHead    int      `toml:"min_head" min:"0"`
	MaxHead    *int     `toml:"max_head" min:"0"`
}

// Check refuses a rule that no farm can fit.
func (r *TypeRule) Check() error {
	if strings.TrimSpace(r.Name) == "" {
		return errors.New("a production type needs a name")
	}
	if r.MaxHead != nil && *r.MaxHead < r.MinHead {
		return errors.New("max_head is below min_head, so no farm fits the rule")
	}
	return nil
}

// Check reports size shares that do not cover every farm once.
func (s *PopulationSpec) Check() error {
	_, err := s.FarmSizes()
	return err
}

func (s *PopulationSpec) shapesCensus() bool {
	return s.Farms > 0 || s.MixedShare > 0 || len(s.SizeShares)+len(s.Exclude) > 0 || s.Clusters != nil || s.Raster != nil
}

// A FarmSize is a range of total head, and the share of farms wanted in it.
type FarmSize struct {
	Label            string
	MinHead, MaxHead int // MaxHead is 0 for the last, which is open
	Share            float64
}

var farmSizeLabel = regexp.MustCompile(`^\s*(\d{1,9})\s*(?:(\+)|[-–]\s*(\d{1,9}))?\s*$`)

// FarmSizes returns SizeShares from small to large, scaled to add up to exactly 1.
func (s *PopulationSpec) FarmSizes() ([]FarmSize, error) {
	const roundingSlack = 0.011
	var sizes []FarmSize
	total := 0.0
	for _, label := range slices.Sorted(maps.Keys(s.SizeShares)) {
		m := farmSizeLabel.FindStringSubmatch(label)
		if m == nil {
			return nil, fmt.Errorf(`size_shares: %q is not a range of head; write it as "1-8" or "39+"`, label)
		}
		least, _ := strconv.Atoi(m[1])
		size := FarmSize{Label: label, MinHead: max(1, least), Share: s.SizeShares[label]}
		if m[2] == "" {
			if size.MaxHead, _ = strconv.Atoi(cmp.Or(m[3], m[1])); size.MaxHead < size.MinHead {
				return nil, fmt.Errorf("size_shares: %q holds no farm; write the smaller number first, and end at 1 or more", label)
			}
		}
		if !(size.Share >= 0 && size.Share <= 1) {
			return nil, fmt.Errorf("size_shares: %q is %g; write a share from 0 to 1, such as 0.25 for 25%%", label, size.Share)
		}
		sizes, total = append(sizes, size), total+size.Share
	}
	if len(sizes) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(sizes, func(a, b FarmSize) int { return cmp.Compare(a.MinHead, b.MinHead) })
	next := 1
	for i := range sizes {
		if sizes[i].MinHead != next || (sizes[i].MaxHead == 0) != (i == len(sizes)-1) {
			return nil, fmt.Errorf(`size_shares: the ranges must start at 1, leave no gap or overlap, and end with an open one such as "39+"; see %q`, sizes[i].Label)
		}
		next, sizes[i].Share = sizes[i].MaxHead+1, sizes[i].Share/total
	}
	if math.Abs(total-1) > roundingSlack {
		return nil, fmt.Errorf("size_shares add up to %.4g; they must add up to 1", total)
	}
	return sizes, nil
}
