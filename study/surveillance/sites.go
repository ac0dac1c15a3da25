package surveillance

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/engine/surveillance"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/pipeline"
	"github.com/hato-epi/hato/population"
)

// sites are the farms or areas that surveillance chooses among.
type sites struct {
	surveillance.Design
	budget   float64
	byArea   bool
	farms    *population.Population
	areas    *ingest.Areas
	serology *params.Serology
	// By site. degree is nil without a network.
	tested, yearlyCost, animals, degree []float64
}

const assumedVisitUSD, assumedTestUSD = 50.0, 5.0

func newSites(j *pipeline.Job, setup *pipeline.Setup, serology *params.Serology) (*sites, error) {
	spec, farms := j.Project.Surveillance, setup.Farms
	s := &sites{byArea: spec.Unit == "areas", farms: farms, areas: setup.Areas, serology: cmp.Or(serology, &params.Serology{Confidence: 0.95, DesignPrevalence: 0.1})}
	count := len(farms.Farms)
	if s.byArea && s.areas == nil {
		return nil, errors.New(`surveillance.unit = "areas" needs [boundaries]`)
	} else if s.byArea {
		count = len(s.areas.List)
	}
	visitCost, testCost := *cmp.Or(spec.VisitCost, new(assumedVisitUSD)), *cmp.Or(spec.TestCost, new(assumedTestUSD))
	if spec.VisitCost == nil || spec.TestCost == nil {
		j.Label(fmt.Sprintf("Surveillance costs %g USD a visit and %g an animal tested; prices that the project does not give are assumed.", visitCost, testCost))
	}
	s.Design = surveillance.Design{Sensitivity: testSensitivity(j, s.serology), EveryDays: int32(spec.EveryDays), SiteOf: make([]int32, len(farms.Farms)), Sites: make([]surveillance.Site, count)}
	s.tested, s.yearlyCost, s.animals = make([]float64, count), make([]float64, count), make([]float64, count)
	visits := 365 / float64(spec.EveryDays)
	for i, farm := range farms.Farms {
		site := int32(i)
		if s.byArea {
			site = farm.Area
		}
		if farm.Animals == 0 {
			site = -1
		}
		if s.SiteOf[i] = site; site >= 0 {
			s.tested[site]++
			s.animals[site] += float64(farm.Animals)
			s.yearlyCost[site] += visits * (visitCost + testCost*float64(s.serology.SampleSize(farm.Animals)))
		}
	}
	s.budget = cmp.Or(spec.Money, spec.Visits/visits, spec.Farms, 100)
	for i, all := range s.tested {
		if all == 0 {
			continue
		}
		share := min(1, float64(spec.FarmsPerArea)/all)
		s.tested[i], s.yearlyCost[i] = min(all, float64(spec.FarmsPerArea)), share*s.yearlyCost[i]
		if s.Sites[i] = (surveillance.Site{Share: share, Price: s.tested[i]}); spec.Money > 0 {
			s.Sites[i].Price = s.yearlyCost[i]
		}
	}
	if !slices.ContainsFunc(s.Sites, func(site surveillance.Site) bool { return site.Share > 0 && site.Price <= s.budget }) {
		return nil, fmt.Errorf("%s: the surveillance budget does not pay for one of the %s for a year: raise it, or every_days", j.Project.Path, spec.Unit)
	}
	if movements := setup.Movements; movements != nil {
		s.degree = make([]float64, count)
		in, out := network.Degrees(movements)
		for i, holding := range movements.Holdings {
			if holding.Farm != network.NoFarm && s.SiteOf[holding.Farm] >= 0 {
				s.degree[s.SiteOf[holding.Farm]] += float64(in[i] + out[i])
			}
		}
	}
	return s, nil
}

// testSensitivity is the study's, else the scenario's. It says so where the scenario's own testing would do otherwise.
func testSensitivity(j *pipeline.Job, serology *params.Serology) float64 {
	sensitivity := cmp.Or(j.Project.Surveillance.Sensitivity, serology.Sensitivity[params.AnyType], 0.95)
	differs := serology.NeedsInfectedSample
	for _, own := range serology.Sensitivity {
		differs = differs || own != sensitivity
	}
	if differs {
		j.Label(fmt.Sprintf("In the surveillance study a visit finds any infected farm with probability %g. "+
			"The scenario's serology differs, so the plan will do otherwise if it is fed back.", sensitivity))
	}
	return sensitivity
}

// groupings are the ways in which sites may be alike: not at all, wholly, and by area, size, crowding and trade.
func (s *sites) groupings() [][]int32 {
	const cellKm = 10
	cellOf := func(farm *population.Farm) [2]int32 {
		return [2]int32{int32(math.Floor(farm.XKm / cellKm)), int32(math.Floor(farm.YKm / cellKm))}
	}
	inCell := map[[2]int32]float64{}
	for i := range s.farms.Farms {
		inCell[cellOf(&s.farms.Farms[i])]++
	}
	crowding, farms, areas := make([]float64, len(s.Sites)), make([]float64, len(s.Sites)), make([]int32, len(s.Sites))
	for i, site := range s.SiteOf {
		if farm := &s.farms.Farms[i]; site >= 0 {
			crowding[site], farms[site], areas[site] = crowding[site]+inCell[cellOf(farm)], farms[site]+1, farm.Area
		}
	}
	const classes = 32
	groupings := make([][]int32, 9)
	for site := range int32(len(s.Sites)) {
		class := func(total []float64) int32 {
			if total == nil {
				return 0
			}
			return int32(math.Log2(1 + total[site]/max(farms[site], 1)))
		}
		area, size, crowd, trade := areas[site], class(s.animals), class(crowding), class(s.degree)
		for i, key := range [...]int32{site, 0, area, size, crowd, trade, area*classes + size, crowd*classes + size, crowd*classes + trade} {
			groupings[i] = append(groupings[i], key)
		}
	}
	return groupings
}

// farmsOf returns a plan's farms; those of an area are drawn.
func (s *sites) farmsOf(plan []int32, stream random.Stream) (farms []int32) {
	if !s.byArea {
		return plan
	}
	members := make([][]int32, len(s.Sites))
	for farm, site := range s.SiteOf {
		if site >= 0 {
			members[site] = append(members[site], int32(farm))
		}
	}
	shuffler := stream.Rand()
	for _, site := range plan {
		for _, i := range shuffler.Perm(len(members[site]))[:int(s.tested[site])] {
			farms = append(farms, members[site][i])
		}
	}
	return farms
}

var profileSizes = []int32{1, 10, 50, 200, 1000}

// fieldList names real farms. Synthetic ones are no addresses, so it gives their area, type and size instead.
func (s *sites) fieldList(plan []int32, stream random.Stream) (visits []export.FieldVisit, ids []string, note string) {
	lineOf := map[export.FieldVisit]int{}
	for _, index := range s.farmsOf(plan, stream) {
		farm := &s.farms.Farms[index]
		ids = append(ids, farm.ID)
		visit := export.FieldVisit{Farm: farm.ID, Type: s.farms.Types[farm.Type], Size: fmt.Sprint(farm.Animals), Lon: farm.Lon, Lat: farm.Lat, Sample: s.serology.SampleSize(farm.Animals)}
		if farm.Area != population.NoArea {
			area := s.areas.List[farm.Area]
			if visit.Area, visit.AreaName = area.Code, area.Name; farm.Synthetic {
				middle, _ := planar.CentroidArea(area.Shape)
				visit.Farm, visit.Lon, visit.Lat = "", middle.Lon(), middle.Lat()
				visit.Size, visit.Sample = s.profile(farm.Animals)
				note = "Synthetic farms are not addresses: visit any farms of the area that fit the profile."
			}
		}
		line, listed := lineOf[visit]
		if !listed {
			line, visits = len(visits), append(visits, visit)
			lineOf[visit] = line
		}
		visits[line].Farms++
	}
	return visits, ids, note
}

// profile returns a farm's class of size, and the sample that the largest farms of the class need.
func (s *sites) profile(animals int32) (size string, sample int32) {
	next, _ := slices.BinarySearch(profileSizes, animals+1)
	if next == len(profileSizes) {
		return fmt.Sprintf("%d or more", profileSizes[next-1]), s.serology.SampleSize(1 << 24)
	}
	return fmt.Sprintf("%d to %d", profileSizes[next-1], profileSizes[next]-1), s.serology.SampleSize(profileSizes[next] - 1)
}
