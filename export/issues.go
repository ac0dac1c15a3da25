package export

import (
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

type issueRow struct {
	ingest.Issue
	stage string
}

var issuesTable = columnar.Table[issueRow]{
	Name: "data_issues", Description: "All that was dropped, repaired or assumed.",
	Columns: []columnar.Column[issueRow]{
		columnar.Text("file", "The input concerned.", func(i *issueRow) *string { return &i.File }),
		columnar.Positive("row", "Its row, if a single one is meant.", func(i *issueRow) *int { return &i.Row }),
		columnar.Text("problem", "What was found.", func(i *issueRow) *string { return &i.Problem }),
		columnar.Text("action", "What was done about it.", func(i *issueRow) *string { return &i.Action }),
		columnar.Text("stage", "The stage that found it.", func(i *issueRow) *string { return &i.stage }),
	},
}

// WriteIssues writes one stage's part of the table data_issues.
func (f Folder) WriteIssues(stage string, issues []ingest.Issue) error {
	rows := make([]issueRow, len(issues))
	for i, issue := range issues {
		rows[i] = issueRow{issue, stage}
	}
	return write(f, issuesTable, place{part: stage}, rows)
}
