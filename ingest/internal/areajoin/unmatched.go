package areajoin

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/words"
)

const (
	mostExamples = 5
	mostAliases  = 50
)

// Unmatched gathers the rows of a table that match no area, so that they make one problem.
type Unmatched struct {
	Head int64 // of all the rows

	rows     map[int]bool
	labels   []Label // each once
	seen     map[Label]bool
	first    problem.Problem
	examples []string
}

// Add takes the place of a row's area cell. A row may be added once for each of its species.
func (u *Unmatched) Add(place problem.Problem, label Label, head int64) {
	if u.rows == nil {
		u.rows, u.seen, u.first = map[int]bool{}, map[Label]bool{}, place
	}
	u.rows[place.Row], u.Head = true, u.Head+head
	if u.seen[label] {
		return
	}
	u.labels, u.seen[label] = append(u.labels, label), true
	if len(u.examples) < mostExamples {
		example := fmt.Sprintf("%q", label.Area)
		if label.Parent != "" {
			example += fmt.Sprintf(" within %q", label.Parent)
		}
		u.examples = append(u.examples, fmt.Sprintf("%s (row %d)", example, place.Row))
	}
}

// Len returns the number of rows.
func (u *Unmatched) Len() int { return len(u.rows) }

// Has reports whether a row, as a spreadsheet numbers it, is one of them.
func (u *Unmatched) Has(row int) bool { return u.rows[row] }

// Examples lists the first few labels with their rows.
func (u *Unmatched) Examples() string {
	text := strings.Join(u.examples, ", ")
	if more := len(u.labels) - len(u.examples); more > 0 {
		text += " and " + words.Count(more, "other", "others")
	}
	return text
}

// Problem gives the rows' number, their share of allHead unless that is 0, and each piece of advice that is not "".
func (u *Unmatched) Problem(allHead int64, advice ...string) error {
	message := words.Count(u.Len(), "row", "rows") + " with no area in the boundary file"
	if allHead > 0 {
		message += " (" + problem.HeadAndShare(u.Head, allHead) + ")"
	}
	lines := append([]string{message + ": " + u.Examples() + "."}, advice...)
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	return &problem.Problem{File: u.first.File, Sheet: u.first.Sheet, Column: u.first.Column,
		Message: strings.Join(lines, "\n  ")}
}

// AliasAdvice gives an aliases line to paste, which keeps the aliases that the table has, or "" if no name is near.
func (u *Unmatched) AliasAdvice(s *Speller) string {
	j, aliases, taken := s.joiner, map[string][]string{}, map[int]bool{}
	for _, label := range u.labels {
		if area, found := s.Near(label); found && !taken[area] {
			aliases[label.Area], taken[area] = []string{j.aliasFor(area)}, true
		}
		if len(aliases) == mostAliases {
			break
		}
	}
	if len(aliases) == 0 {
		return ""
	}
	for from, to := range j.keys.Aliases {
		if aliases[from] == nil {
			aliases[from] = []string{to}
		}
	}
	return "If these near names are the same places, set\n    " + keyLine("aliases", aliases)
}

// aliasFor spells an area as an alias must: by its code, where its name would not be looked up or is shared.
func (j *Joiner) aliasFor(area int) string {
	name := j.names.values[area]
	byName := j.Column != "area" || j.keys.JoinTo == "" && len(j.namedPlainly) == 0
	if j.coarse || byName && len(j.names.find(name)) == 1 {
		return name
	}
	return j.codes.values[area]
}

// JoinAdvice names another column of the areas that has most of the labels, or is "".
func (u *Unmatched) JoinAdvice(j *Joiner) string {
	sample := u.labels[:min(len(u.labels), 200)]
	for _, column := range j.areas.Columns {
		values, _ := j.areas.TextColumn(column.Name)
		if n := j.fitting(newAreaIndex(values), sample); n > len(j.namedPlainly) && 2*n > len(sample) {
			return fmt.Sprintf("Another column of the areas has these values; to use it, set\n    join_to = %s",
				tomlx.Quote(column.Name))
		}
	}
	return ""
}

// keyLine writes a key whose value is an inline table.
func keyLine(key string, values map[string][]string) string {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		value := QuoteList(values[name])
		if len(values[name]) == 1 {
			value = tomlx.Quote(values[name][0])
		}
		pairs = append(pairs, tomlx.Quote(name)+" = "+value)
	}
	return key + " = { " + strings.Join(pairs, ", ") + " }"
}

// QuoteList writes a TOML array of strings.
func QuoteList(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = tomlx.Quote(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
