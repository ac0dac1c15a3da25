// Package shell writes commands in which users' text stays text.
package shell

import (
	"regexp"
	"strings"
)

var plain = regexp.MustCompile(`^[\w./-]+$`)

// Join quotes each word that a POSIX shell would not take as it stands.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
