package population

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/locate"
)

// FromHerdFile returns the farms of a NAADSM herd file, in its order and in no area.
func FromHerdFile(path string) (*Population, []ingest.Issue, error) {
	register, issues, err := ingest.ReadHerdFile(path)
	if err != nil {
		return nil, nil, err
	}
	p, err := fromRegister(register)
	if err != nil {
		return nil, nil, err
	}
	freeLeftovers(len(p.Farms))
	return p, issues, nil
}

// freeLeftovers keeps what the last step used for a national register from adding to the peak of memory.
func freeLeftovers(farms int) {
	const many = 500_000
	if farms > many {
		debug.FreeOSMemory()
	}
}

// FromRegister returns the farms of a register, in its order; file names it in issues.
// Each farm is in the area that the register gives it, or else the one that holds it, if areas is not nil.
// The rules give types to a register that has none of its own.
func FromRegister(r *ingest.Register, file string, areas *ingest.Areas, rules ...ingest.TypeRule) (*Population, []ingest.Issue, error) {
	p, err := fromRegister(r, rules...)
	if err != nil || areas == nil {
		return p, nil, err
	}
	var issues []ingest.Issue
	shapes := make([]orb.MultiPolygon, len(areas.List))
	for i, area := range areas.List {
		shapes[i] = area.Shape
	}
	bound, _ := areas.Bound()
	finder := locate.New(shapes, bound)
	for i := range p.Farms {
		farm := &p.Farms[i]
		if r.Area != nil && r.Area[i] != NoArea {
			farm.Area = r.Area[i]
		} else if farm.Area = finder.Find(r.LonLat[i]); farm.Area == NoArea {
			issues = append(issues, ingest.Issue{
				File: file, Row: r.Row(i), Problem: fmt.Sprintf("farm %q, at longitude %g and latitude %g, is outside the boundaries", farm.ID, farm.Lon, farm.Lat),
				Action: "simulated, but in no area and off the maps",
			})
		}
	}
	if len(issues) == len(p.Farms) {
		return nil, nil, &ingest.Problem{File: file, Message: "no farm lies inside the boundaries; check that the keys lon and lat " +
			"are not swapped, and that both files are of the same place"}
	}
	return p, issues, nil
}

// fromRegister takes a farm's production type for its species, unless the register counts by species.
func fromRegister(r *ingest.Register, rules ...ingest.TypeRule) (*Population, error) {
	freeLeftovers(len(r.IDs))
	p := &Population{
		Farms: make([]Farm, len(r.IDs)), Herds: make([]Herd, 0, max(len(r.IDs), len(r.Herds))),
		Types: r.Types, Species: r.Types, Categories: []string{"all"},
		Initial: r.Initial, Projection: r.Projection,
	}
	for i, id := range r.IDs {
		p.Farms[i] = Farm{ID: id, Lon: r.LonLat[i].Lon(), Lat: r.LonLat[i].Lat(), Animals: r.Animals[i], Area: NoArea, Type: r.Type[i]}
		p.Farms[i].Synthetic = r.Synthetic != nil && r.Synthetic[i]
		if len(r.Species) == 0 && r.Animals[i] > 0 {
			p.Herds = append(p.Herds, Herd{Farm: int32(i), Animals: r.Animals[i], Species: r.Type[i]})
		}
	}
	if len(r.Species) > 0 {
		p.Species = r.Species
	}
	for _, herd := range r.Herds {
		p.Herds = append(p.Herds, Herd{Farm: herd.Farm, Animals: herd.Animals, Species: herd.Species})
	}
	if r.TypesFromHerds {
		assignTypes(p, rules, nil)
	}
	if r.PlaneKm != nil {
		place(p.Farms, r.PlaneKm)
		return p, nil
	}
	projection, err := geo.NewEqualArea(geo.Extent(r.LonLat))
	if err != nil {
		return nil, err
	}
	p.Projection = projection.Definition()
	return p, project(p.Farms, projection)
}

func place(farms []Farm, planeKm []orb.Point) {
	for i, point := range planeKm {
		farms[i].XKm, farms[i].YKm = point.X(), point.Y()
	}
}

func project(farms []Farm, projection *geo.Projection) error {
	const batchFarms = 1 << 14
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for batch := range slices.Chunk(farms, batchFarms) {
		group.Go(func() error {
			points := make([]orb.Point, len(batch))
			for i, farm := range batch {
				points[i] = orb.Point{farm.Lon, farm.Lat}
			}
			err := projection.ToKm(points)
			place(batch, points)
			return err
		})
	}
	return group.Wait()
}
