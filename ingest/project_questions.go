package ingest

import (
	"errors"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/tomlx"
)

// openQuestions finds the values that `hato init --from` could not tell, and left as text that starts with QUESTION.
func openQuestions(node *tomlx.Node, key string) error {
	if question, open := strings.CutPrefix(node.Value, "QUESTION: "); open && node.Kind == tomlx.Text {
		return node.Errorf(key, "this question is still open: %s Write the answer in its place", question)
	}
	var open []error
	for i, item := range node.Items {
		name := strconv.Itoa(i + 1)
		if node.Kind == tomlx.Table {
			name = node.Keys[i]
		}
		open = append(open, openQuestions(item, strings.TrimPrefix(key+"."+name, ".")))
	}
	return errors.Join(open...)
}
