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
// Each farm is in the area that holds it, if areas is not nil.
func FromRegister(r *ingest.Register, file string, areas *ingest.Areas) (*Population, []ingest.Issue, error) {
	p, err := fromRegister(r)
	if err != nil || areas == nil {
		return p, nil, err
	}
	var issues []ingest.Issue
	finder := newAreaFinder(areas)
	for i := range p.Farms {
		farm := &p.Farms[i]
		if farm.Area = finder.find(r.LonLat[i]); farm.Area == NoArea {
			issues = append(issues, ingest.Issue{
				File: file, Problem: fmt.Sprintf("farm %q, at longitude %g and latitude %g, is outside the boundaries", farm.ID, farm.Lon, farm.Lat),
				Action: "simulated, but in no area and off the maps",
			})
		}
	}
	if len(issues) == len(p.Farms) {
		return nil, nil, &ingest.Problem{File: file, Message: "no farm lies inside the boundaries; check that longitude and latitude " +
			"are not swapped, and that both files are of the same place"}
	}
	return p, issues, nil
}

// fromRegister makes each farm one herd, whose species is the farm's production type.
func fromRegister(r *ingest.Register) (*Population, error) {
	freeLeftovers(len(r.IDs))
	p := &Population{
		Farms: make([]Farm, len(r.IDs)), Herds: make([]Herd, len(r.IDs)),
		Types: r.Types, Species: r.Types, Categories: []string{"all"},
		Initial: r.Initial, Projection: r.Projection,
	}
	for i, id := range r.IDs {
		p.Farms[i] = Farm{ID: id, Lon: r.LonLat[i].Lon(), Lat: r.LonLat[i].Lat(), Animals: r.Animals[i], Area: NoArea, Type: r.Type[i]}
		p.Herds[i] = Herd{Farm: int32(i), Animals: r.Animals[i], Species: r.Type[i]}
	}
	if r.PlaneKm != nil {
		place(p.Farms, r.PlaneKm)
		return p, nil
	}
	projection, err := geo.NewEqualArea(orb.MultiPoint(r.LonLat).Bound())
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
