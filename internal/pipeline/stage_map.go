package pipeline

import (
	"cmp"
	"context"
	stdsql "database/sql"
	"fmt"
	"io"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/sql"
)

func init() {
	register(&Stage{
		Name:    "map",
		Purpose: "Draw each scenario's risk map",
		needs:   "a [[scenario]], and [boundaries] or a [register]",
		after:   []string{"ingest", "population", "simulate"},
		tasks:   mapTasks,
	})
}

const infectionsLayer = "infections"

// The order is fixed because a sum of floating-point numbers depends on it.
const infectionsQuery = `
	SELECT lon, lat, infections / (SELECT count(*) FROM iterations WHERE scenario = $1)
	FROM (SELECT farm, count(*) AS infections FROM events WHERE scenario = $1 AND event = 'infected' GROUP BY farm)
	JOIN farms USING (farm)
	ORDER BY farm`

var theCanvas = &product[*maps.Canvas]{func(s *session) (*maps.Canvas, error) {
	areas, err := theAreas.get(s)
	if err != nil {
		return nil, err
	}
	if s.project.Register != nil {
		return registerCanvas(s, areas)
	}
	projection, err := s.in.ReadProjection()
	if err != nil {
		return nil, err
	}
	return maps.NewCanvas(areas.List, projection)
}}

// registerCanvas chooses a projection afresh, since a register's own need not be equal-area.
func registerCanvas(s *session, areas *ingest.Areas) (*maps.Canvas, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	places := make([]orb.Point, len(farms.Farms))
	for i, farm := range farms.Farms {
		places[i] = orb.Point{farm.Lon, farm.Lat}
	}
	projection, err := geo.NewEqualArea(geo.Extent(places))
	if err != nil {
		return nil, err
	}
	if areas == nil {
		return maps.NewCanvasAround(places, projection.Definition())
	}
	return maps.NewCanvas(areas.List, projection.Definition())
}

func mapTasks(project *ingest.Project) []task {
	if project.Boundaries == nil && project.Register == nil {
		return nil
	}
	settings := struct {
		Title string         `json:"title,omitempty"`
		Map   ingest.MapSpec `json:"map"`
	}{project.Title, project.Map}
	var tasks []task
	for i := range project.Scenarios {
		tasks = append(tasks, task{scenario: &project.Scenarios[i], settings: settings, run: runMap})
	}
	return tasks
}

func runMap(ctx context.Context, j *job) error {
	name := j.scenario.Name
	var points []maps.Point
	var endings string
	err := j.query(ctx, func(db *sql.DB) (err error) {
		if endings, err = describeEndings(ctx, db, name); err != nil {
			return err
		}
		return db.Each(ctx, infectionsQuery, []any{name}, func(rows *stdsql.Rows) error {
			points = append(points, maps.Point{})
			point := &points[len(points)-1]
			return rows.Scan(&point.Lon, &point.Lat, &point.Weight)
		})
	})
	if err != nil {
		return err
	}
	canvas, err := theCanvas.get(j.session)
	if err != nil {
		return err
	}
	surface, err := canvas.Density(points, j.project.Map)
	if err != nil {
		return fmt.Errorf("%s: %w", j.step, err)
	}
	var cells []export.GridCell
	for _, cell := range surface.Cells() {
		cells = append(cells, export.GridCell(cell))
	}
	if err := j.out.WriteRiskGrid(name, infectionsLayer, cells); err != nil {
		return err
	}
	labels := maps.Labels{
		Title:    cmp.Or(j.project.Title, "Risk of infection"),
		Subtitle: fmt.Sprintf("Simulated farm infections, index cases included. Scenario: %s", name),
		Units:    "Infections per km² per iteration",
		Notes:    append([]string{endings + "."}, j.labels()...),
	}
	if j.project.Boundaries == nil {
		labels.Notes = append(labels.Notes, "The project has no boundaries: the frame is drawn around its farms, with north up.")
	}
	j.record.Summary = count(len(points), "farm", "farms") + " infected at least once"
	return j.out.WriteMap(name, infectionsLayer+".png", func(w io.Writer) error { return canvas.WritePNG(w, surface, labels) })
}
