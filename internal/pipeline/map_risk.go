package pipeline

import (
	"cmp"
	"context"
	stdsql "database/sql"
	"errors"
	"slices"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/sql"
)

const defaultMinFarms = 5

var errNoAreas = errors.New("a map of areas needs [boundaries], and the project has none")

// The order is fixed because a sum of floating-point numbers depends on it.
const riskQuery = `
	WITH infected AS (SELECT farm, source FROM events WHERE scenario = $1 AND event = 'infected'),
	roles AS (SELECT farm, 1 AS suffered, 0 AS caused FROM infected UNION ALL SELECT source, 0, 1 FROM infected WHERE source IS NOT NULL)
	SELECT lon, lat, suffered / n, caused / n
	FROM (SELECT farm, sum(suffered) AS suffered, sum(caused) AS caused FROM roles GROUP BY farm)
	JOIN farms USING (farm), (SELECT count(*) AS n FROM iterations WHERE scenario = $1)
	ORDER BY farm`

// A scenarioRisk is all that a scenario's layers are made from.
type scenarioRisk struct {
	infections, onward *maps.Cloud
	byArea             map[string]float64
	farms              int // infected at least once
	endings            string
}

// theRisksAhead were read early, because opening the views takes longer than a small scenario's maps.
var theRisksAhead = &product[map[*step]*scenarioRisk]{func(*session) (map[*step]*scenarioRisk, error) {
	return map[*step]*scenarioRisk{}, nil
}}

// takeRisk returns the job's own scenario, and reads those after it while they are small.
func (j *job) takeRisk(ctx context.Context) (*scenarioRisk, error) {
	const maxFarmsAhead = 500_000
	ahead, err := theRisksAhead.get(j.session)
	if err == nil && ahead[j.step] == nil {
		err = j.query(ctx, func(db *sql.DB) (err error) {
			steps, farms := j.plan.of(j.stage), 0
			for _, next := range steps[slices.Index(steps, j.step):] {
				if _, upToDate := j.store.current(next); next != j.step && (upToDate || farms > maxFarmsAhead) {
					continue
				}
				if ahead[next], err = j.readRisk(ctx, db, next.scenario.Name); err != nil {
					return err
				}
				farms += ahead[next].farms
			}
			return nil
		})
	}
	defer delete(ahead, j.step)
	return ahead[j.step], err
}

func (s *session) readRisk(ctx context.Context, db *sql.DB, scenario string) (risk *scenarioRisk, err error) {
	risk = &scenarioRisk{byArea: map[string]float64{}}
	if risk.endings, err = describeEndings(ctx, db, scenario); err != nil {
		return nil, err
	}
	var infections, onward []maps.Point
	var lon, lat, suffered, caused float64
	err = db.Each(ctx, riskQuery, []any{scenario}, func(rows *stdsql.Rows) error {
		err := rows.Scan(&lon, &lat, &suffered, &caused)
		if suffered > 0 {
			infections = append(infections, maps.Point{Lon: lon, Lat: lat, Weight: suffered})
		}
		if caused > 0 {
			onward = append(onward, maps.Point{Lon: lon, Lat: lat, Weight: caused})
		}
		return err
	})
	if err == nil && s.project.Boundaries != nil {
		err = db.Each(ctx, `SELECT area, probability FROM area_risk WHERE scenario = $1`, []any{scenario}, func(rows *stdsql.Rows) error {
			var area string
			var probability float64
			err := rows.Scan(&area, &probability)
			risk.byArea[area] = probability
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	risk.farms = len(infections)
	if risk.infections, err = s.projectPoints(infections); err != nil {
		return nil, err
	}
	risk.onward, err = s.projectPoints(onward)
	return risk, err
}

// riskSheet returns a layer of one scenario, on a frame that suits the infections of all that it is compared with.
func (s *session) riskSheet(name string, risk *scenarioRisk, framed ...*scenarioRisk) (sheet, error) {
	canvas, err := theCanvas.get(s)
	if err != nil {
		return sheet{}, err
	}
	if name == areasLayer {
		if s.project.Boundaries == nil {
			return sheet{}, errNoAreas
		}
		return sheet{
			name: name, subtitle: "Probability that an outbreak reaches each area, index cases included", units: "Iterations with an infected farm, %",
			compute: func() (*maps.Layer, error) { return canvas.Areas(risk.byArea) },
		}, nil
	}
	var clouds []*maps.Cloud
	for _, each := range framed {
		clouds = append(clouds, each.infections)
	}
	frame, err := canvas.Frame(s.project.Map, clouds...)
	if err != nil {
		return sheet{}, err
	}
	switch name {
	case onwardLayer:
		return sheet{
			name: name, subtitle: "Simulated infections of other farms, placed at their source", units: "Infections caused per km² per iteration",
			compute: func() (*maps.Layer, error) { return frame.Density(risk.onward), nil },
		}, nil
	case relativeLayer:
		farms, err := theFarmsAtRisk.get(s)
		return sheet{
			name: name, subtitle: "Simulated infections relative to the farms at risk", units: "Infections per farm per iteration",
			compute: func() (*maps.Layer, error) {
				return frame.Ratio(risk.infections, farms, cmp.Or(s.project.Map.MinFarms, defaultMinFarms)), nil
			},
		}, err
	}
	return sheet{
		name: name, subtitle: "Simulated farm infections, index cases included", units: "Infections per km² per iteration",
		compute: func() (*maps.Layer, error) { return frame.Density(risk.infections), nil },
	}, nil
}
