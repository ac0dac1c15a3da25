package sql

import (
	"regexp"
	"strings"
)

// token matches a line comment, a quoted text or name (closed or not), the opening of a block comment or of dollar
// quotes, a word, or any other single character.
var token = regexp.MustCompile(`(?s)\A(?:--[^\n\r]*|/\*|[eE]'(?:\\.|''|[^'])*'?|'[^']*'?|"[^"]*"?|` +
	`\$(?:` + letter + `(?:` + letter + `|\d)*)?\$|` + letter + `(?:` + letter + `|[\d$])*|.)`)

const letter = `[A-Za-z_\x{A1}-\x{10FFFF}]`

// tokens divides text as DuckDB does. Its parser cannot serve: it tells neither where a statement ends,
// nor whether one is only unfinished.
func tokens(text string) (words []string) {
	for text != "" {
		end := len(token.FindString(text))
		if opening := text[:end]; opening == "/*" {
			end, _ = blockCommentEnd(text)
		} else if end > 1 && opening[0] == '$' {
			_, after, _ := strings.Cut(text[end:], opening)
			end = len(text) - len(after)
		}
		words, text = append(words, text[:end]), text[end:]
	}
	return words
}

// blockCommentEnd allows for comments within the comment that text starts with.
func blockCommentEnd(text string) (end int, closed bool) {
	for depth := 0; end < len(text); {
		switch {
		case strings.HasPrefix(text[end:], "/*"):
			depth, end = depth+1, end+2
		case strings.HasPrefix(text[end:], "*/"):
			if depth, end = depth-1, end+2; depth == 0 {
				return end, true
			}
		default:
			end++
		}
	}
	return end, false
}

// isBlank is true of spaces and of whole comments.
func isBlank(word string) bool {
	if strings.HasPrefix(word, "/*") {
		_, closed := blockCommentEnd(word)
		return closed
	}
	return strings.HasPrefix(word, "--") || strings.TrimSpace(word) == ""
}

// splitStatements returns the statements that a semicolon ends, and the unfinished one after them, if any.
func splitStatements(text string) (statements []string, rest string) {
	start, end, empty := 0, 0, true
	for _, word := range tokens(text) {
		end += len(word)
		switch {
		case word == ";":
			if !empty {
				statements = append(statements, strings.TrimSpace(text[start:end-1]))
			}
			start, empty = end, true
		case !isBlank(word):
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
	for _, word := range tokens(text) {
		blank := isBlank(word)
		if !blank {
			line.WriteString(word)
		} else if !spaced {
			line.WriteByte(' ')
		}
		spaced = blank
	}
	return strings.TrimSpace(line.String())
}
