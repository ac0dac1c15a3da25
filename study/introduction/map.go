package introduction

import (
	"io"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/engine/risk/introduction"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/pipeline"
)

// mapIntroduction needs boundaries, but no farms. It draws the provinces too, whatever map.by says:
// scenarios may rest on this step, and must not run again for a map.
func mapIntroduction(j *pipeline.Job, areas *ingest.Areas, pathways []ingest.PathwaySpec, risks []introduction.Risk) error {
	isPlaced := func(risk introduction.Risk) bool { return risk.Level == introduction.Area && risk.Name != "" }
	if areas == nil || !slices.ContainsFunc(risks, isPlaced) {
		return nil
	}
	var points []orb.Point
	var codes []string
	provinceOf := map[string]string{}
	for i, area := range areas.List {
		codes, provinceOf[area.Code] = append(codes, area.Code), areas.Province(i)
		for _, polygon := range area.Shape {
			points = append(points, polygon[0]...)
		}
	}
	if len(points) == 0 {
		return nil
	}
	projection, err := geo.NewEqualArea(geo.Extent(points))
	if err != nil {
		return err
	}
	canvas, err := maps.NewCanvasOf(areas, projection.Definition())
	if err != nil {
		return err
	}
	err = drawIntroduction(j, export.IntroductionMap, "area", codes, risks, canvas.Areas)
	if err != nil || !areas.HasProvinces() {
		return err
	}
	// The same draws are used again, since the chances of areas that share an uncertain input do not simply combine.
	draws := j.Project.Risk.Introduction.Draws
	provincial, _, err := introduction.Assess(withPlaces(pathways, provinceOf), draws, j.Project.Seed)
	if err != nil {
		return err
	}
	path := export.MapPath("", "introduction-by-province", ".png")
	return drawIntroduction(j, path, "province", renamed(codes, provinceOf), provincial, canvas.Provinces)
}

// withPlaces returns pathways whose routes name, for each of their areas, the place that it lies in.
func withPlaces(pathways []ingest.PathwaySpec, placeOf map[string]string) []ingest.PathwaySpec {
	pathways = slices.Clone(pathways)
	for i := range pathways {
		routes := slices.Clone(pathways[i].Routes)
		for r := range routes {
			routes[r].Codes = renamed(routes[r].Codes, placeOf)
		}
		pathways[i].Routes = routes
	}
	return pathways
}

func renamed(codes []string, placeOf map[string]string) (places []string) {
	for _, code := range codes {
		places = append(places, placeOf[code])
	}
	return places
}

func drawIntroduction(
	j *pipeline.Job,
	path, by string, places []string, risks []introduction.Risk, layerOf func(map[string]float64) (*maps.Layer, error),
) error {
	values, notes := map[string]float64{}, j.Labels()
	for _, place := range places {
		values[place] = 0 // no route is no risk, not an unknown one
	}
	for _, risk := range risks {
		if risk.Level != introduction.Area {
			continue
		}
		if values[risk.Name] = risk.Probability.Mean; risk.Name == "" {
			notes = append(notes, "Routes that name no "+by+" are not shown.")
		}
	}
	delete(values, "")
	layer, err := layerOf(values)
	if err != nil {
		return err
	}
	drawn := layer.Map(maps.Style{}, maps.Labels{
		Title: j.Project.Title, Subtitle: "Risk of introduction, by " + by, Units: "Probability in a year, %", Notes: notes,
	})
	png := maps.Formats()[0]
	return j.Out.WritePage(path, func(w io.Writer) error { return drawn.Write(w, png, "introduction") })
}
