package export

import (
	"errors"

	"github.com/hato-epi/hato/engine/risk/introduction"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

// IntroductionMap is where the map of the risk of introduction goes.
const IntroductionMap = "maps/introduction.png"

func introductionTable() columnar.Table[introduction.Risk] {
	type row = introduction.Risk
	estimate := func(name, description string, of func(*row) *introduction.Estimate) []columnar.Column[row] {
		return []columnar.Column[row]{
			columnar.Float(name, description, func(r *row) *float64 { return &of(r).Mean }),
			columnar.Float(name+"_se", "Its Monte Carlo standard error.", func(r *row) *float64 { return &of(r).Error }),
			columnar.Float(name+"_low", "The 2.5th percentile over the uncertain inputs.", func(r *row) *float64 { return &of(r).Low }),
			columnar.Float(name+"_high", "The 97.5th.", func(r *row) *float64 { return &of(r).High }),
		}
	}
	columns := append([]columnar.Column[row]{
		columnar.Text("level", "all, pathway, origin or area.", func(r *row) *string { return &r.Level }),
		columnar.Text("name", "The pathway, the origin or the area's code; NULL for routes that name none.", func(r *row) *string { return &r.Name }),
	}, estimate("probability", "The mean probability of at least one introduction in a year.", func(r *row) *introduction.Estimate { return &r.Probability })...)
	return columnar.Table[row]{
		Name: "introduction_risk", Description: "The yearly risk of introduction by the pathways that have data.",
		Columns: append(columns, estimate("introductions", "The expected number in a year.", func(r *row) *introduction.Estimate { return &r.Introductions })...),
	}
}

type ratingRow struct {
	ingest.PathwaySpec
	risk, uncertainty string
}

// WriteIntroduction writes the tables introduction_risk, introduction_drivers and introduction_ratings.
func (f Folder) WriteIntroduction(spec *ingest.IntroductionSpec, risks []introduction.Risk, drivers []introduction.Driver) error {
	var ratings []ratingRow
	for _, p := range spec.Pathways {
		if p.Rated() {
			ratings = append(ratings, ratingRow{p, spec.RiskMatrix.Combine(p.Release, p.Exposure), spec.UncertaintyMatrix.Combine(p.ReleaseUncertainty, p.ExposureUncertainty)})
		}
	}
	type driver = introduction.Driver
	return errors.Join(write(f, introductionTable(), place{}, risks), write(f, columnar.Table[driver]{
		Name: "introduction_drivers", Description: "The uncertain inputs, the most telling first.",
		Columns: []columnar.Column[driver]{
			columnar.Text("pathway", "The pathway.", func(r *driver) *string { return &r.Pathway }),
			columnar.Text("input", "A step or a volume.", func(r *driver) *string { return &r.Input }),
			columnar.Float("correlation", "Its rank correlation with the overall risk.", func(r *driver) *float64 { return &r.Correlation }),
		},
	}, place{}, drivers), write(f, columnar.Table[ratingRow]{
		Name: "introduction_ratings", Description: "The pathways that have ratings, which are not probabilities.",
		Columns: []columnar.Column[ratingRow]{
			columnar.Text("pathway", "The pathway.", func(r *ratingRow) *string { return &r.Name }),
			columnar.Text("kind", "Its kind, if given.", func(r *ratingRow) *string { return &r.Kind }),
			columnar.Text("release", "The rating of the virus entering.", func(r *ratingRow) *string { return &r.Release }),
			columnar.Text("exposure", "That of its reaching livestock.", func(r *ratingRow) *string { return &r.Exposure }),
			columnar.Text("risk", "The two combined.", func(r *ratingRow) *string { return &r.risk }),
			columnar.Text("release_uncertainty", "How uncertain the first is.", func(r *ratingRow) *string { return &r.ReleaseUncertainty }),
			columnar.Text("exposure_uncertainty", "How uncertain the second is.", func(r *ratingRow) *string { return &r.ExposureUncertainty }),
			columnar.Text("uncertainty", "Those two combined.", func(r *ratingRow) *string { return &r.uncertainty }),
		},
	}, place{}, ratings))
}

// ReadIntroduction reads the table introduction_risk.
func (f Folder) ReadIntroduction() ([]introduction.Risk, error) {
	return read(f, introductionTable(), place{})
}

// WriteIndexSource says that a scenario's outbreaks start as introductions do.
func (f Folder) WriteIndexSource(scenario, source string) error {
	return write(f, columnar.Table[string]{
		Name: "index_sources", Description: "The scenarios whose index cases are drawn from a risk assessment.",
		Columns: []columnar.Column[string]{columnar.Text("source", "The assessment.", func(s *string) *string { return s })},
	}, place{scenario, "source"}, []string{source})
}
