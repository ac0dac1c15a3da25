package ingest

import (
	"strings"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// ReadFarmList returns the ids in the column "farm" of a table. Each must be known, and listed once.
func ReadFarmList(project *Project, path string, known func(id string) bool) ([]string, []Issue, error) {
	t, err := table.Open(project.Resolve(path), table.Options{Name: path, Want: []string{"farm"}})
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	column, err := t.Column("farm")
	if err != nil {
		return nil, nil, err
	}
	var ids []string
	var problems problem.List
	listed := map[string]bool{}
	for t.Next() {
		switch id := strings.Clone(t.Text(column)); {
		case !known(id):
			problems.Add(t.Problem(column, "there is no such farm; write an id of the farms view, with any leading zeros"))
		case listed[id]:
			problems.Add(t.Problem(column, "this farm is listed twice; remove one of its rows"))
		default:
			ids, listed[id] = append(ids, id), true
		}
	}
	problems.Add(t.Err())
	if err := problems.Err(); err != nil {
		return nil, nil, err
	}
	if len(ids) == 0 {
		return nil, nil, &Problem{File: path, Message: `the table lists no farms; write one id a row under the heading "farm"`}
	}
	return ids, t.Issues(), nil
}
