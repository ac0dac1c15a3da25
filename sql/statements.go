package sql

import (
	"regexp"
	"strings"
)

// token matches a comment, a quoted text or name (closed or not), or any other single character.
var token = regexp.MustCompile(`(?s)--[^\n]*|/\*.*?(?:\*/|\z)|\b[eE]'(?:\\.|[^'])*'?|'[^']*'?|"[^"]*"?|\$\$.*?(?:\$\$|\z)|.`)

// splitStatements returns the statements that a semicolon ends, and the unfinished one after them, if any.
func splitStatements(text string) (statements []string, rest string) {
	start, empty := 0, true
	for _, at := range token.FindAllStringIndex(text, -1) {
		word := text[at[0]:at[1]]
		comment := strings.HasPrefix(word, "--") || strings.HasPrefix(word, "/*") && strings.HasSuffix(word, "*/")
		switch {
		case word == ";":
			if !empty {
				statements = append(statements, strings.TrimSpace(text[start:at[0]]))
			}
			start, empty = at[1], true
		case !comment && strings.TrimSpace(word) != "":
			empty = false
		}
	}
	if empty {
		return statements, ""
	}
	return statements, text[start:]
}

// allStatements does not ask the last statement for a semicolon.
func allStatements(text string) []string {
	statements, rest := splitStatements(text)
	if rest != "" {
		statements = append(statements, rest)
	}
	return statements
}

// withoutComments also puts the text on one line, but for line breaks within quotes.
func withoutComments(text string) string {
	var line strings.Builder
	spaced := true
	for _, word := range token.FindAllString(text, -1) {
		blank := strings.HasPrefix(word, "--") || strings.HasPrefix(word, "/*") || strings.TrimSpace(word) == ""
		if !blank {
			line.WriteString(word)
		} else if !spaced {
			line.WriteByte(' ')
		}
		spaced = blank
	}
	return strings.TrimSpace(line.String())
}
