package export

import (
	"errors"
	"io"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/internal/spreadsheet"
)

// A SurveillanceScore is what one way of choosing does with a part of the budget.
type SurveillanceScore struct {
	Strategy, Currency          string
	BudgetShare, Farms, Cost    float64
	Outbreaks, CutShort         int
	Found, Days, Spared, Behind Estimate
}

func surveillanceTable() columnar.Table[SurveillanceScore] {
	type row = SurveillanceScore
	columns := []columnar.Column[row]{
		columnar.Text("strategy", "chosen, random, largest, highest_degree or most_infected.", func(r *row) *string { return &r.Strategy }),
		columnar.Float("budget_share", "The part of the budget allowed; 1 is all.", func(r *row) *float64 { return &r.BudgetShare }),
		columnar.Float("farms", "Farms tested.", func(r *row) *float64 { return &r.Farms }),
		columnar.Float("cost", "Of their visits and tests, a year.", func(r *row) *float64 { return &r.Cost }),
		columnar.Text("currency", "The currency of the cost.", func(r *row) *string { return &r.Currency }),
		columnar.Int64("outbreaks", "The fresh outbreaks that judge it.", func(r *row) *int { return &r.Outbreaks }),
		columnar.Int64("cut_short", "Those that a stop rule ended while they were undetected.", func(r *row) *int { return &r.CutShort }),
	}
	columns = append(columns, estimateColumns("detection", "The probability that a test finds an outbreak before it is reported or dies out.", func(r *row) *Estimate { return &r.Found })...)
	columns = append(columns, estimateColumns("days_gained", "How much sooner, over all outbreaks.", func(r *row) *Estimate { return &r.Days })...)
	columns = append(columns, estimateColumns("farms_spared", "How many fewer farms are infected when it is found.", func(r *row) *Estimate { return &r.Spared })...)
	columns = append(columns, estimateColumns("days_behind", "The chosen plan's days gained less this one's, on the same outbreaks.", func(r *row) *Estimate { return &r.Behind })...)
	return columnar.Table[row]{Name: "surveillance", Description: "Ways of choosing where to test, judged on fresh outbreaks.", Columns: columns}
}

// A FieldVisit is one line of a field list: a real farm, or so many farms of a profile in an area.
type FieldVisit struct {
	Farm, Area, AreaName, Type, Size string
	Farms, Sample                    int32
	Lon, Lat                         float64
}

func fieldListTable() columnar.Table[FieldVisit] {
	type row = FieldVisit
	return columnar.Table[row]{
		Name: "field_list", Description: "Where to test, the best first.",
		Columns: []columnar.Column[row]{
			columnar.Text("farm", "The farm's id; NULL for a profile, which any such farm of the area can fill.", func(r *row) *string { return &r.Farm }),
			columnar.Text("area", "The area's code.", func(r *row) *string { return &r.Area }),
			columnar.Text("area_name", "Its name.", func(r *row) *string { return &r.AreaName }),
			columnar.Text("type", "The production type.", func(r *row) *string { return &r.Type }),
			columnar.Text("size", "Head on the farm, or the profile's range.", func(r *row) *string { return &r.Size }),
			columnar.Int32("farms", "How many farms to visit.", func(r *row) *int32 { return &r.Farms }),
			columnar.Int32("animals_to_sample", "On each; all of them if it has fewer.", func(r *row) *int32 { return &r.Sample }),
			columnar.Float("lon", "Longitude of the farm, or of the middle of the area.", func(r *row) *float64 { return &r.Lon }),
			columnar.Float("lat", "Its latitude.", func(r *row) *float64 { return &r.Lat }),
		},
	}
}

// WriteSurveillance writes the tables surveillance and field_list, the list for people, and the plan's farms for scenarios.
// note says on every line of those files what is made up.
func (f Folder) WriteSurveillance(scores []SurveillanceScore, visits []FieldVisit, farms []string, note string) error {
	list := [][]string{{"farm", "area", "area_name", "type", "size", "farms", "animals_to_sample", "lon", "lat", "note"}}
	points := geojson.NewFeatureCollection()
	for _, v := range visits {
		list = append(list, []string{
			v.Farm, v.Area, v.AreaName, v.Type, v.Size, strconv.Itoa(int(v.Farms)), strconv.Itoa(int(v.Sample)),
			strconv.FormatFloat(v.Lon, 'f', 5, 64), strconv.FormatFloat(v.Lat, 'f', 5, 64), note,
		})
		point := geojson.NewFeature(orb.Point{v.Lon, v.Lat})
		point.Properties = geojson.Properties{
			"farm": v.Farm, "area": v.Area, "area_name": v.AreaName, "type": v.Type, "size": v.Size, "farms": v.Farms, "animals_to_sample": v.Sample, "note": note,
		}
		points.Append(point)
	}
	plan := [][]string{{"farm", "note"}}
	for _, farm := range farms {
		plan = append(plan, []string{farm, note})
	}
	return errors.Join(
		write(f, surveillanceTable(), place{}, scores),
		write(f, fieldListTable(), place{}, visits),
		f.WritePage("surveillance/field-list.csv", func(w io.Writer) error { return spreadsheet.WriteCSV(w, list) }),
		f.WritePage("surveillance/plan.csv", func(w io.Writer) error { return spreadsheet.WriteCSV(w, plan) }),
		f.WritePage("surveillance/field-list.geojson", func(w io.Writer) error {
			text, err := points.MarshalJSON()
			if err == nil {
				_, err = w.Write(text)
			}
			return err
		}))
}
