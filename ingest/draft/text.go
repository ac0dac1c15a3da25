package draft

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/words"
)

// text is a project file being written.
type text struct {
	strings.Builder
	questions []string
}

func (t *text) line(line string) { t.WriteString(line + "\n") }

func (t *text) blank() {
	if !strings.HasSuffix(t.String(), "\n\n") {
		t.line("")
	}
}

// comment keeps a user's text on its line, where it cannot become a key.
func (t *text) comment(format string, values ...any) {
	t.line("# " + oneLine(words.Sprintf(format, values...)))
}

func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// set writes a key. Its value is TOML.
func (t *text) set(key, value, remark string) {
	if remark != "" {
		value += "   # " + oneLine(remark)
	}
	t.line(key + " = " + value)
}

func (t *text) guess(key, value, evidence string, values ...any) {
	t.set(key, value, "GUESS: "+words.Sprintf(evidence, values...))
}

func (t *text) ask(key, question string, values ...any) {
	question = "QUESTION: " + oneLine(words.Sprintf(question, values...))
	t.set(key, quote(question), "")
	t.questions = append(t.questions, question)
}

func quote(value string) string {
	return tomlx.Quote(strings.ToValidUTF8(value, "?"))
}

func list(values []string) string {
	quoted := make([]string, len(values))
	for i, value := range values {
		quoted[i] = quote(value)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

var bareKey = regexp.MustCompile(`^[a-z_][a-z0-9_]*$`)

func key(name string) string {
	if bareKey.MatchString(name) {
		return name
	}
	return quote(name)
}

// some names the first few of a list, for a sentence.
func some(names []string) string {
	const most = 12
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	if len(names) > most {
		names = append(names[:most], "…")
	}
	return strings.Join(names, ", ")
}
