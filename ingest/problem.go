package ingest

import "github.com/hato-epi/hato/internal/problem"

// An Issue records something that was dropped, repaired or assumed: its File, Row, Problem and Action.
type Issue = problem.Issue

// A Problem is input that cannot be used: its File, Sheet, Row, Column and Value, and a Message that says what to do.
// Readers return all that they find, joined with errors.Join.
type Problem = problem.Problem
