package tomlx

import (
	"fmt"
	"strings"
)

// An Error is one mistake in a document.
type Error struct {
	File    string
	Line    int
	Key     string
	Message string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprintf(", line %d", e.Line)
	}
	if e.Key != "" {
		place += ", key " + e.Key
	}
	return place + ": " + e.Message
}

// Errorf makes an error that points at n, whose key is given.
func (n *Node) Errorf(key, format string, args ...any) error {
	return &Error{File: n.File, Line: n.Line, Key: key, Message: fmt.Sprintf(format, args...)}
}

// Nearest returns the known word that is fewest edits from word, or "" when none is known.
func Nearest(word string, known []string) string {
	nearest, least := "", 0
	word = strings.ToLower(word)
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		edits := editDistance([]rune(word), []rune(lower))
		// "radius" for "radius_km" is a smaller slip than its count of edits says.
		if len(word) >= 3 && strings.Contains(lower, word) {
			edits = min(edits, 2)
		}
		if nearest == "" || edits < least {
			nearest, least = candidate, edits
		}
	}
	return nearest
}

// Edits counts the letters that must be added, removed or changed to turn one text into another.
func Edits(a, b string) int { return editDistance([]rune(a), []rune(b)) }

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
