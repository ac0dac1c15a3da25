package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/internal/words"
)

// summarize writes what the steps found, then what that rests on, then where the results are.
func (s *session) summarize(ctx context.Context, steps []*step) error {
	out := s.options.Results
	var labels, pictures []string
	issues := 0
	for _, stage := range Stages() {
		own := slices.DeleteFunc(slices.Clone(steps), func(step *step) bool { return step.stage != stage })
		if stage.summarize != nil && len(own) > 0 {
			if err := stage.summarize(ctx, s, own); err != nil {
				return err
			}
		}
	}
	for _, step := range steps {
		issues += step.Record.Issues
		if step.scenario == nil {
			labels = words.AppendNew(labels, step.Record.Labels)
		}
		for _, file := range step.Record.Files {
			if file.Table == "" {
				pictures = append(pictures, fmt.Sprintf("%s: %s", step.stage.Name, s.store.Locate(file.Path)))
			}
		}
	}
	for _, label := range labels {
		fmt.Fprintf(out, "Note: %s\n", label)
	}
	if issues > 0 {
		pointToIssues(s.options.Log, issues)
	}
	fmt.Fprintf(out, "tables: %s\n", s.store.Root)
	for _, picture := range pictures {
		fmt.Fprintln(out, picture)
	}
	return nil
}

// repeatSummary is the summary of a stage whose one line says it all.
func repeatSummary(_ context.Context, s *session, steps []*step) error {
	for _, step := range steps {
		fmt.Fprintf(s.options.Results, "%s: %s\n", step, step.Record.Summary)
	}
	return nil
}
