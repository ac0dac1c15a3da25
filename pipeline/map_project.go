package pipeline

import (
	"cmp"
	"context"
	stdsql "database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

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
	if len(j.project.Scenarios) > 1 && j.project.Boundaries != nil {
		offered = append(offered, hotSpotsLayer)
	}
	layers := []string{farmsLayer}
	// A layer that is asked for and cannot be made is then refused, not passed over.
	for _, layer := range slices.Concat(offered, j.project.Map.Layers) {
		ofProject := layer == centralityLayer || layer == hotSpotsLayer || strings.HasPrefix(layer, speciesPrefix)
		if layer == hotSpotsLayer && len(j.omissions) > 0 && len(j.project.Scenarios) < 2 {
			continue
		}
		if ofProject && isDrawn(j.project, layer) {
			layers = words.AppendNew(layers, []string{layer})
		}
	}
	if by := j.project.Map.By; by != "" {
		if _, err := j.division(by); err != nil {
			return err
		}
	}
	sheets, err := j.sheetsOf(layers, func(layer, by string) (sheet, error) { return j.projectSheet(ctx, layer, by) })
	if err != nil {
		return err
	}
	j.Record.Summary = strings.Join(layers, ", ")
	return j.writeSheets(ctx, "", sheets)
}

// recordedLabels returns what the stored results of some stages say is made up or assumed.
func (s *session) recordedLabels(stages ...string) (labels []string) {
	for _, record := range s.store.Manifest.Steps {
		if slices.Contains(stages, record.Stage) && !s.isLeftOut(record.Scenario) {
			labels = words.AppendNew(labels, record.Labels)
		}
	}
	return labels
}

// projectSheet returns a layer that belongs to no one scenario.
func (s *session) projectSheet(ctx context.Context, layer, by string) (made sheet, err error) {
	stages := []string{"ingest", "population"}
	switch layer {
	case hotSpotsLayer:
		stages = append(stages, "network", "simulate")
		made, err = s.hotSpotsSheet(ctx, cmp.Or(by, byArea))
	case centralityLayer:
		stages = append(stages, "network")
		made, err = s.centralitySheet(ctx, by)
	default:
		made, err = s.farmsSheet(layer, by)
	}
	made.notes = append(made.notes, s.recordedLabels(stages...)...)
	return made, err
}

// farmsSheet returns the density of all farms, or of those that keep a species.
func (s *session) farmsSheet(layer, by string) (sheet, error) {
	made := sheet{layer: layer, by: by, subtitle: "Farms with animals", units: "Farms per km²"}
	mapped, err := theMappedFarms.get(s)
	if err != nil {
		return made, err
	}
	counted := mapped.stocked
	if species, ofSpecies := strings.CutPrefix(layer, speciesPrefix); ofSpecies {
		made.subtitle = "Farms that keep " + species
		if counted, err = s.farmsKeeping(species); err != nil {
			return made, err
		}
	}
	return s.farmSheet(made, farmMeasure{values: unsampled(counted), framedBy: [][]float64{counted}})
}

// farmsKeeping returns 1 for each farm that keeps a species, and 0 for the others.
func (s *session) farmsKeeping(species string) ([]float64, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	wanted := slices.Index(farms.Species, species)
	if wanted < 0 {
		return nil, fmt.Errorf("there is no layer %q: the species are %s", speciesPrefix+species, strings.Join(farms.Species, ", "))
	}
	keeps := make([]float64, len(farms.Farms))
	for _, herd := range farms.Herds {
		if int(herd.Species) == wanted {
			keeps[herd.Farm] = 1
		}
	}
	return keeps, nil
}

func (s *session) centralitySheet(ctx context.Context, by string) (sheet, error) {
	made := sheet{
		layer: centralityLayer, by: by, units: "In-degree plus out-degree per km²",
		subtitle: "Network centrality: each farm weighted by the holdings that it sends to or receives from",
	}
	if len(s.plan.of(registry["network"])) == 0 {
		return made, errors.New("the layer centrality needs " + registry["network"].needs)
	}
	farms, err := thePopulation.get(s)
	if err != nil {
		return made, err
	}
	numbers, err := theFarmNumbers.get(s)
	if err != nil {
		return made, err
	}
	degrees, unplaced := make([]float64, len(farms.Farms)), 0
	err = s.query(ctx, func(db *sql.DB) error {
		return db.Each(ctx, `SELECT farm, in_degree + out_degree FROM centrality`, nil, func(rows *stdsql.Rows) error {
			var id string
			var degree float64
			err := rows.Scan(&id, &degree)
			if farm, placed := numbers[id]; placed {
				degrees[farm] = degree
			} else {
				unplaced++
			}
			return err
		})
	})
	if err != nil {
		return made, err
	}
	if unplaced > 0 {
		made.notes = []string{"Left out for want of a place: " + words.Count(unplaced, "holding", "holdings") + "."}
	}
	return s.farmSheet(made, farmMeasure{values: unsampled(degrees), framedBy: [][]float64{degrees}})
}
