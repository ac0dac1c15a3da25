package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
)

func init() {
	register(&Stage{
		Name:       "ingest",
		Purpose:    "Read and check the boundaries, census, register and certificates",
		needs:      "[boundaries], [[census]], [register] or [[movements]]",
		tasks:      ingestTasks,
		groundwork: true,

		summarize: repeatSummary,
	})
}

// Each of these is nil when the project has no such input.
var (
	theAreas = &product[*ingest.Areas]{func(s *session) (*ingest.Areas, error) {
		if s.project.Boundaries == nil {
			return nil, nil
		}
		return s.in.ReadAreas()
	}}
	theCensus = &product[[]ingest.Count]{func(s *session) ([]ingest.Count, error) {
		if len(s.project.Census) == 0 {
			return nil, nil
		}
		return s.in.ReadCensus()
	}}
	theRegister = &product[*ingest.Register]{func(s *session) (*ingest.Register, error) {
		if s.project.Register == nil {
			return nil, nil
		}
		return s.in.ReadRegister()
	}}
	theCertificates = &product[*ingest.Certificates]{func(s *session) (*ingest.Certificates, error) {
		if len(s.project.Movements) == 0 {
			return nil, nil
		}
		return s.in.ReadCertificates()
	}}
)

func ingestTasks(project *ingest.Project) []task {
	var inputs []string
	if project.Boundaries != nil {
		inputs = append(inputs, project.WithSidecars(project.Boundaries.Path)...)
	}
	for _, table := range project.AreaTables {
		inputs = append(inputs, table.Path)
	}
	for _, census := range project.Census {
		inputs = append(inputs, census.Path)
	}
	if project.Register != nil {
		inputs = append(inputs, project.RegisterFiles()...)
	}
	for _, movements := range project.Movements {
		inputs = append(inputs, movements.Path)
	}
	if len(inputs) == 0 {
		return nil
	}
	settings := struct {
		MadeUp         bool                   `json:"made_up"`
		Boundaries     *ingest.BoundariesSpec `json:"boundaries,omitempty"`
		AreaTables     []ingest.AreaTableSpec `json:"area_tables,omitempty"`
		Census         []ingest.CensusSpec    `json:"census,omitempty"`
		Movements      []ingest.MovementsSpec `json:"movements,omitempty"`
		Register       *ingest.RegisterSpec   `json:"register,omitempty"`
		ScenarioIssues []ingest.Issue         `json:"scenario_issues,omitempty"`
	}{project.MadeUp, project.Boundaries, project.AreaTables, project.Census, project.Movements, project.Register, scenarioIssues(project)}
	return []task{{settings: settings, inputs: inputs, run: runIngest}}
}

// scenarioIssues lists each issue once, though several scenarios may share a parameter file.
func scenarioIssues(project *ingest.Project) (issues []ingest.Issue) {
	for _, scenario := range project.Scenarios {
		for _, issue := range scenario.Issues {
			if !slices.Contains(issues, issue) {
				issues = append(issues, issue)
			}
		}
	}
	return issues
}

type ingested struct {
	register     *ingest.Register
	areas        *ingest.Areas
	census       []ingest.Count
	certificates *ingest.Certificates
	issues       []ingest.Issue
	labels       []string
}

// readInputs carries on after a problem, so that the user sees them all at once.
func readInputs(project *ingest.Project) (ingested, error) {
	var in ingested
	var issues [4][]ingest.Issue
	var problems [4]error
	if project.Boundaries != nil {
		in.areas, issues[0], problems[0] = ingest.ReadAreas(project)
	}
	if problems[0] == nil {
		var joined []ingest.Issue
		joined, problems[0] = ingest.AddAreaTables(project, in.areas)
		issues[0] = append(issues[0], joined...)
	}
	if len(project.Census) > 0 && problems[0] == nil {
		in.census, issues[1], problems[1] = ingest.ReadCensus(project, in.areas)
	} else {
		problems[1] = ingest.CensusProblems(project)
	}
	if project.Register != nil {
		in.register, issues[3], problems[3] = ingest.ReadRegister(project, in.areas)
	}
	if len(project.Movements) > 0 {
		in.certificates, issues[2], problems[2] = ingest.ReadCertificates(project, in.areas, in.register)
	}
	in.labels = assumptionLabels(slices.Concat(issues[3], issues[2]))
	in.issues = append(slices.Concat(issues[:]...), scenarioIssues(project)...)
	return in, errors.Join(problems[:]...)
}

// assumptionLabels repeats what the readers assumed about a whole file, since every result rests on it.
func assumptionLabels(issues []ingest.Issue) (labels []string) {
	for _, issue := range issues {
		if rest, assumed := strings.CutPrefix(issue.Action, "ASSUMED"); assumed && issue.Row == 0 {
			labels = append(labels, "In "+issue.File+", "+issue.Problem+": assumed"+rest+".")
		}
	}
	return labels
}

func runIngest(ctx context.Context, j *job) error {
	in, err := readInputs(j.project)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	var found []string
	if in.areas != nil {
		found = append(found, words.Count(len(in.areas.List), "area", "areas"))
		if err := j.out.WriteAreas(in.areas); err != nil {
			return err
		}
	}
	if len(j.project.Census) > 0 {
		found = append(found, words.Count(len(in.census), "census figure", "census figures"))
		if err := j.out.WriteCensus(in.census); err != nil {
			return err
		}
	}
	if in.register != nil {
		found = append(found, words.Count(len(in.register.IDs), "registered farm", "registered farms"))
		if err := j.out.WriteRegister(in.register); err != nil {
			return err
		}
	}
	if in.certificates != nil {
		found = append(found, words.Count(len(in.certificates.List), "certificate", "certificates"))
		if err := j.out.WriteCertificates(in.certificates); err != nil {
			return err
		}
	}
	theAreas.keep(j.session, in.areas)
	theRegister.keep(j.session, in.register)
	theCensus.keep(j.session, in.census)
	theCertificates.keep(j.session, in.certificates)
	if j.project.MadeUp {
		j.label("The data are made up: these results describe no real place.")
	}
	if slices.ContainsFunc(in.issues, func(issue ingest.Issue) bool { return issue.Problem == ingest.NoStartDate }) {
		j.label("The movements give day numbers: their calendar dates are assumed.")
	}
	if slices.ContainsFunc(in.issues, func(issue ingest.Issue) bool { return issue.Problem == ingest.LongPause }) {
		j.label("The movements pause for over a quarter of their period, and outbreaks then spread less: check the dates in data_issues.")
	}
	j.label(in.labels...)
	j.Record.Summary = strings.Join(found, ", ")
	return j.writeIssues(in.issues)
}
