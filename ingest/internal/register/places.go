package register

import (
	"fmt"
	"math"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/locate"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// nowhere stands for a place that has been refused already.
var nowhere = orb.Point{math.NaN(), math.NaN()}

// checkPlaces refuses swapped coordinates, and records farms that lie outside the area that the file gives them.
func (r *Register) checkPlaces(file string, areas *areajoin.Areas, problems *faults) (issues []problem.Issue) {
	if areas == nil {
		return nil
	}
	shapes := make([]orb.MultiPolygon, len(areas.List))
	for i, area := range areas.List {
		shapes[i] = area.Shape
	}
	bound, _ := areas.Bound()
	finder := locate.New(shapes, bound)
	for i, place := range r.LonLat {
		if !geo.IsLonLat(place) {
			continue
		}
		switch found := finder.Find(place); {
		case found == locate.Outside && finder.Find(orb.Point{place.Lat(), place.Lon()}) != locate.Outside:
			problems.at(i, &problem.Problem{File: file, Row: r.Row(i), Message: fmt.Sprintf(
				"farm %q, at longitude %g and latitude %g, is outside the boundaries, but inside with the two swapped; "+
					"swap them with the keys lon and lat",
				r.IDs[i], place.Lon(), place.Lat())})
		case r.Area != nil && r.Area[i] >= 0 && r.Area[i] != found:
			issues = append(issues, problem.Issue{
				File: file, Row: r.Row(i), Action: "counted in that area, and simulated at its coordinates",
				Problem: fmt.Sprintf("farm %q lies outside its area, %s", r.IDs[i], areas.List[r.Area[i]].Code),
			})
		}
	}
	return issues
}

// registerAreas maps each way to write an area to the areas that it may mean.
type registerAreas map[string][]int32

func newRegisterAreas(areas *areajoin.Areas) registerAreas {
	index := registerAreas{}
	for i, area := range areas.List {
		for _, key := range registerAreaKeys(area.Code, area.Name) {
			index[key] = append(index[key], int32(i))
		}
	}
	return index
}

// registerAreaKeys go from the surest match to the loosest.
func registerAreaKeys(code, name string) []string {
	return []string{"code " + code, "short " + table.Fold(strings.TrimLeft(code, "0")), "name " + table.Fold(name)}
}

func (index registerAreas) find(text string) []int32 {
	for _, key := range registerAreaKeys(text, text) {
		if found := index[key]; found != nil {
			return found
		}
	}
	return nil
}

// place reads a row's coordinates, in the file's own system.
func (r *registerReader) place() orb.Point {
	if features, ok := r.rows.(*registerFeatures); ok {
		place, err := features.point()
		r.problems.Add(err)
		return place
	}
	if r.spec.CRS != "" {
		return orb.Point{r.coordinate(r.columns.lon), r.coordinate(r.columns.lat)}
	}
	place := orb.Point{r.degrees(r.columns.lon), r.degrees(r.columns.lat)}
	switch {
	case math.Abs(place.Lon()) > 180:
		r.refuse(r.columns.lon, `a longitude is from -180 to 180; if the coordinates are projected, name their system, as in crs = "EPSG:32718"`)
	case math.Abs(place.Lat()) > 90:
		r.refuse(r.columns.lat, "a latitude is from -90 to 90; check the keys lon and lat, and crs if the coordinates are projected")
	}
	return place
}

// degrees needs no help with 12,345 or 12.345: no angle has a thousands mark.
func (r *registerReader) degrees(c table.Column) float64 {
	if value, ok := plainNumber(strings.Replace(r.rows.Text(c), ",", ".", 1)); ok {
		return value
	}
	return r.coordinate(c)
}

func (r *registerReader) coordinate(c table.Column) float64 {
	text := r.rows.Text(c)
	if !strings.ContainsAny(text, "0123456789") {
		r.refuse(c, "every farm needs coordinates; check the keys lon and lat")
		return math.NaN()
	}
	// Under a crs, spaces set thousands apart.
	if _, plain := plainNumber(text); !plain && (r.spec.CRS == "" || strings.ContainsAny(text, "°º˚:")) {
		switch a, isAngle := parseAngle(text); {
		case !isAngle:
		case a.fault(c == r.columns.lat) != "":
			r.refuse(c, a.fault(c == r.columns.lat))
			return math.NaN()
		default:
			if a.parts > 1 && a.sign == "" && a.hemisphere == "" {
				r.unsignedAngles++
			}
			return a.value()
		}
	}
	value, err := r.rows.Number(c)
	if err != nil {
		r.problems.Add(err)
		return math.NaN()
	}
	return value
}

// toWGS84 converts the places from the project's crs.
func (r *registerReader) toWGS84() error {
	if _, converted := r.rows.(*registerFeatures); converted || r.spec.CRS == "" {
		return nil
	}
	const batchFarms = 4096
	for start := 0; start < len(r.LonLat); start += batchFarms {
		if err := r.convert(start, min(start+batchFarms, len(r.LonLat))); err != nil {
			return err
		}
	}
	return nil
}

// convert halves a range that fails until it has the rows at fault.
func (r *registerReader) convert(start, end int) error {
	const mostSought = 100
	var places []orb.Point
	var farms []int
	for i := start; i < end; i++ {
		if place := r.LonLat[i]; !math.IsNaN(place[0] + place[1]) {
			places, farms = append(places, place), append(farms, i)
		}
		if r.problems.list.Len() > mostSought {
			r.LonLat[i], places, farms = nowhere, nil, nil
		}
	}
	if len(places) == 0 {
		return nil
	}
	valid := geo.ToWGS84(r.spec.CRS, places) == nil
	if valid {
		for i, farm := range farms {
			r.LonLat[farm] = orb.Point{geo.WrapLongitude(places[i].Lon()), places[i].Lat()}
		}
		return nil
	}
	if err := geo.ToWGS84(r.spec.CRS, nil); err != nil {
		return &problem.Problem{File: r.spec.Path, Message: "crs: " + err.Error()}
	}
	if end-start == 1 {
		r.problems.at(start, &problem.Problem{File: r.spec.Path, Row: r.Row(start), Message: fmt.Sprintf(
			"%.10g, %.10g is no place on Earth in %s; check the key crs", r.LonLat[start][0], r.LonLat[start][1], r.spec.CRS)})
		r.LonLat[start] = nowhere
		return nil
	}
	if err := r.convert(start, (start+end)/2); err != nil {
		return err
	}
	return r.convert((start+end)/2, end)
}
