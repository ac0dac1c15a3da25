package pipeline

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
)

const (
	mostKindsShown = 50
	examplesShown  = 3
)

// An Issue is only text, so its kind and its figures are read from the wording that the readers share.
var (
	particulars = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\d[\d,.]*`)
	headFigure  = regexp.MustCompile(`(\d[\d,]*) head`)
	firstFigure = regexp.MustCompile(`^(\d[\d,]*) `)
	tableTotal  = regexp.MustCompile(`^(\d[\d,]*) rows? (dropped|spread) \(`)
	tallyTotal  = regexp.MustCompile(`, in all tables: (\d+).*; the first \d+ are listed$`)
	tallyListed = regexp.MustCompile(`(\d+) are listed$`)
)

func figure(pattern *regexp.Regexp, text string, otherwise int) int {
	m := pattern.FindStringSubmatch(text)
	if m == nil {
		return otherwise
	}
	n, _ := strconv.Atoi(strings.ReplaceAll(m[1], ",", "")) // the patterns admit only digits
	return n
}

func firstFew(names []string) string {
	if len(names) <= examplesShown {
		return strings.Join(names, ", ")
	}
	return words.Sprintf("%s and %d more", strings.Join(names[:examplesShown], ", "), len(names)-examplesShown)
}

func placeOf(issue ingest.Issue) string {
	place := issue.File
	if issue.Row > 0 {
		place += fmt.Sprintf(", row %d", issue.Row)
	}
	if place != "" {
		place += ": "
	}
	return place
}

// reading words an issue that says how a file was read. It is empty for a warning.
func reading(issue ingest.Issue) string {
	switch {
	case strings.HasPrefix(issue.Action, "guessed "):
		return issue.Action
	case strings.HasPrefix(issue.Action, "read as species = "):
		return "guessed " + strings.TrimPrefix(issue.Action, "read as ")
	case strings.HasSuffix(issue.Action, "as a title"):
		return issue.Problem + "; " + issue.Action
	case tableTotal.MatchString(issue.Problem):
		return issue.Problem + "; " + issue.Action
	}
	return ""
}

func printReadings(w io.Writer, issues []ingest.Issue) {
	for _, issue := range issues {
		if text := reading(issue); text != "" {
			fmt.Fprintln(w, placeOf(issue)+text)
		}
	}
}

// printIssues folds warnings that differ only in their names and numbers into a count and a few examples.
func printIssues(w io.Writer, issues []ingest.Issue) {
	var kinds []ingest.Issue
	ofKind := map[ingest.Issue][]ingest.Issue{}
	for _, issue := range issues {
		if reading(issue) != "" {
			continue
		}
		kind := ingest.Issue{File: issue.File, Action: particulars.ReplaceAllString(issue.Action, "")}
		if issue.Row == 0 {
			kind.Problem = particulars.ReplaceAllString(issue.Problem, "")
		}
		if ofKind[kind] == nil {
			kinds = append(kinds, kind)
		}
		ofKind[kind] = append(ofKind[kind], issue)
	}
	for i, kind := range kinds {
		if i == mostKindsShown {
			fmt.Fprintf(w, "warning: and %d more kinds, which the data_issues view lists after a run\n", len(kinds)-i)
			return
		}
		alike, start := ofKind[kind], "warning: "
		if len(alike) > examplesShown {
			fmt.Fprint(w, words.Sprintf("warning: %s%d warnings of one kind, such as:\n", placeOf(kind), len(alike)))
			alike, start = alike[:examplesShown], "  "
		}
		for _, issue := range alike {
			fmt.Fprintf(w, "%s%s%s (%s)\n", start, placeOf(issue), issue.Problem, issue.Action)
		}
	}
}

// sumUpIssues gives a line such as "12 rows dropped (3,400 head), 8 values assumed".
func sumUpIssues(issues []ingest.Issue) string {
	rows, head := map[string]int{}, map[string]int{} // by "dropped" or "spread"
	assumed, others, listed := 0, 0, 0
	totalled := map[string]bool{} // by file and deed
	for _, issue := range issues {
		if m := tableTotal.FindStringSubmatch(issue.Problem); m != nil {
			totalled[issue.File+m[2]] = true
			rows[m[2]] += figure(tableTotal, issue.Problem, 0)
			head[m[2]] += figure(headFigure, issue.Problem, 0)
		}
	}
	for _, issue := range issues {
		if listed > 0 { // their total came first
			listed--
			continue
		}
		count := figure(tallyTotal, issue.Problem, 1)
		if tallyTotal.MatchString(issue.Problem) {
			listed = figure(tallyListed, issue.Problem, 0)
		}
		isDropped, isSpread := strings.HasPrefix(issue.Action, "dropped"), strings.Contains(issue.Action, "spread")
		switch {
		case reading(issue) != "":
		case isDropped && totalled[issue.File+"dropped"], isSpread && issue.Row > 0 && totalled[issue.File+"spread"]:
		case isDropped:
			rows["dropped"] += count
			head["dropped"] += figure(headFigure, issue.Action+" "+issue.Problem, 0)
		case strings.Contains(strings.ToLower(issue.Action), "assum"):
			assumed += figure(firstFigure, issue.Problem, count)
		default:
			others += count
		}
	}
	var parts []string
	for _, deed := range []string{"dropped", "spread"} {
		if rows[deed] > 0 {
			parts = append(parts, words.Sprintf("%s %s (%d head)", words.Count(rows[deed], "row", "rows"), deed, head[deed]))
		}
	}
	if rows["dropped"] == 0 {
		parts = append([]string{"no rows dropped"}, parts...)
	}
	if assumed > 0 {
		parts = append(parts, words.Count(assumed, "value assumed", "values assumed"))
	}
	if others > 0 {
		parts = append(parts, words.Count(others, "other warning", "other warnings"))
	}
	return strings.Join(parts, ", ")
}

func pointToIssues(w io.Writer, issues int) {
	fmt.Fprintf(w, "warning: the data_issues view of `hato sql` has %s on what was guessed, dropped, repaired or assumed\n",
		words.Count(issues, "note", "notes"))
}
