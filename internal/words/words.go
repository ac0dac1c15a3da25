// Package words helps to write messages and notes.
package words

import (
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

var english = message.NewPrinter(language.English)

// Sprintf writes numbers with thousands marks.
func Sprintf(format string, values ...any) string { return english.Sprintf(format, values...) }

// Count writes a number and what it counts, as in "1 farm" and "2,000 farms".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Sprintf("%d %s", n, many)
}

// AppendNew adds to a list the texts that it lacks.
func AppendNew(list, more []string) []string {
	for _, text := range more {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}
