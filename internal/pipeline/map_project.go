package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/sql"
)

const centralityQuery = `
	SELECT lon, lat, in_degree + out_degree AS weight FROM centrality LEFT JOIN farms USING (farm) ORDER BY farm`

func runProjectMaps(ctx context.Context, j *job) error {
	farms, err := thePopulation.get(j.session)
	if err != nil {
		return err
	}
	var offered []string
	for _, species := range farms.Species {
		offered = append(offered, speciesPrefix+species)
	}
	if len(j.plan.of(registry["network"])) > 0 {
		offered = append(offered, centralityLayer)
	}
	names := []string{farmsLayer}
	// A layer that is asked for and cannot be made is then refused, not passed over.
	for _, name := range slices.Concat(offered, j.project.Map.Layers) {
		if isDrawn(j.project, name) && (name == centralityLayer || strings.HasPrefix(name, speciesPrefix)) {
			names = appendNew(names, []string{name})
		}
	}
	sheets := make([]sheet, len(names))
	for i, name := range names {
		if sheets[i], err = j.projectSheet(ctx, name); err != nil {
			return fmt.Errorf("%s: %w", j.step, err)
		}
		sheets[i].notes = append(sheets[i].notes, j.recordedLabels(stagesBehind(name)...)...)
	}
	j.record.Summary = "density of " + strings.Join(names, ", ")
	return j.writeSheets("", sheets)
}

func stagesBehind(projectLayer string) []string {
	if projectLayer == centralityLayer {
		return []string{"ingest", "population", "network"}
	}
	return []string{"ingest", "population"}
}

// recordedLabels returns what the stored results of some stages say is made up or assumed.
func (s *session) recordedLabels(stages ...string) (labels []string) {
	for _, record := range s.store.manifest.Steps {
		if slices.Contains(stages, record.Stage) {
			labels = appendNew(labels, record.Labels)
		}
	}
	return labels
}

func (s *session) projectSheet(ctx context.Context, name string) (sheet, error) {
	// The canvas is read now, since products are not for concurrent use.
	if _, err := theCanvas.get(s); err != nil {
		return sheet{}, err
	}
	made := sheet{name: name, subtitle: "Farms with animals", units: "Farms per km²"}
	var cloud *maps.Cloud
	var err error
	switch species, ofSpecies := strings.CutPrefix(name, speciesPrefix); {
	case ofSpecies:
		made.subtitle = "Farms that keep " + species
		cloud, err = s.farmsKeeping(species)
	case name == centralityLayer:
		made.subtitle, made.units = "Network centrality: each farm weighted by the holdings that it sends to or receives from", "In-degree plus out-degree per km²"
		cloud, made.notes, err = s.tradingFarms(ctx)
	default:
		cloud, err = theFarmsAtRisk.get(s)
	}
	made.compute = func() (*maps.Layer, error) { return s.densityOf(cloud) }
	return made, err
}

func (s *session) farmsKeeping(species string) (*maps.Cloud, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	wanted := slices.Index(farms.Species, species)
	if wanted < 0 {
		return nil, fmt.Errorf("there is no layer %q: the species are %s", speciesPrefix+species, strings.Join(farms.Species, ", "))
	}
	var points []maps.Point
	last := int32(-1) // a farm's herds lie together
	for _, herd := range farms.Herds {
		if int(herd.Species) == wanted && herd.Farm != last {
			last = herd.Farm
			points = append(points, maps.Point{Lon: farms.Farms[last].Lon, Lat: farms.Farms[last].Lat, Weight: 1})
		}
	}
	return s.projectPoints(points)
}

func (s *session) tradingFarms(ctx context.Context) (cloud *maps.Cloud, notes []string, err error) {
	if len(s.plan.of(registry["network"])) == 0 {
		return nil, nil, errors.New("the layer centrality needs " + registry["network"].needs)
	}
	var found *mappedRows
	err = s.query(ctx, func(db *sql.DB) (err error) {
		found, err = readMappedRows(ctx, db, centralityQuery)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	if found.incomplete > 0 {
		notes = []string{"Left out for want of a place: " + count(found.incomplete, "holding", "holdings") + "."}
	}
	cloud, err = s.projectPoints(found.points)
	return cloud, notes, err
}
