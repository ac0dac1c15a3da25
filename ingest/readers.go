package ingest

import (
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/boundaries"
	"github.com/hato-epi/hato/ingest/internal/census"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/ingest/internal/movements"
	"github.com/hato-epi/hato/ingest/internal/register"
)

// ReadAreas reads the project's boundary file. In its problems and issues, a row is a feature, counted from 1.
func ReadAreas(project *Project) (*Areas, []Issue, error) {
	if project.Boundaries == nil {
		return nil, nil, &Problem{File: project.Path, Message: "there is no [boundaries] table; add one with the path and code keys"}
	}
	areas, issues, err := boundaries.Read(project.input(), mirror[*boundaries.Spec](project.Boundaries))
	return mirror[*Areas](areas), issues, err
}

// AddAreaTables adds the columns of the project's area tables to areas. A table may join to the columns of earlier ones.
// Last, it adds the column that boundaries.province asks for.
func AddAreaTables(project *Project, areas *Areas) ([]Issue, error) {
	inner := mirror[*areajoin.Areas](areas)
	issues, err := boundaries.AddTables(project.input(), mirror[*boundaries.Spec](project.Boundaries),
		mirror[[]boundaries.TableSpec](project.AreaTables), inner)
	if areas != nil {
		areas.Columns = mirror[[]AreaColumn](inner.Columns)
	}
	return issues, err
}

// ReadCensus reads the project's census tables and gives their figures to areas, to which AddAreaTables has added its columns.
// An area gets one count of animals, one for each size class and category, and one of farms unless the census says nothing of them.
func ReadCensus(project *Project, areas *Areas) ([]Count, []Issue, error) {
	found, issues, err := census.Read(project.input(), mirror[[]census.Spec](project.Census), mirror[*areajoin.Areas](areas))
	counts := slices.Grow([]Count(nil), len(found))
	for _, c := range found {
		counts = append(counts, Count{
			c.File, c.Row, c.Area, c.Species, Measure(c.Measure), c.Label, c.MinHead, c.MaxHead, c.Value,
		})
	}
	return counts, issues, err
}

// CensusProblems finds what is wrong in the census tables themselves, for when there are no areas to join them to.
func CensusProblems(project *Project) error {
	return census.Problems(project.input(), mirror[[]census.Spec](project.Census))
}

// ReadCertificates reads every [[movements]] table of a project. With none, the list is empty.
// areas and known, the register, may be nil.
func ReadCertificates(project *Project, areas *Areas, known *Register) (*Certificates, []Issue, error) {
	var farms *movements.Register
	if known != nil {
		farms = &movements.Register{IDs: known.IDs, Type: known.Type, Animals: known.Animals, Types: known.Types}
	}
	specs := mirror[[]movements.Spec](project.Movements)
	found, issues, err := movements.Read(project.input(), specs, mirror[*areajoin.Areas](areas), farms)
	return mirror[*Certificates](found), issues, err
}

// ReadHerdFile reads a NAADSM herd file, XML or CSV, as a register. As in NAADSM, ids may repeat.
func ReadHerdFile(path string) (*Register, []Issue, error) {
	found, issues, err := register.ReadHerdFile(path)
	return mirror[*Register](found), issues, err
}

// ReadRegister reads the project's register, in which each farm must have an id of its own. areas may be nil.
func ReadRegister(p *Project, areas *Areas) (*Register, []Issue, error) {
	spec := mirror[*register.Spec](p.Register)
	found, issues, err := register.Read(p.input(), spec, p.Boundaries != nil, mirror[*areajoin.Areas](areas))
	return mirror[*Register](found), issues, err
}

func (p *Project) input() input.Project { return input.Project{Path: p.Path} }
