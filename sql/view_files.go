package sql

import (
	"embed"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hato-epi/hato/internal/catalog"
)

// Each file in views is one view: a line that describes it, a line "-- stage: STAGE" that names what makes its data,
// and a query over the tables of the schema "stored". Further lines may be:
//
//	-- column NAME: TEXT                describes a column that is not a stored one as it stands
//	-- optional: TABLE AS SELECT ...    lets the view do without a table; the query gives the columns of an empty one
//
// A file in parts is a query that several views or saved queries share. They name it as parts.NAME, and another view
// as views.NAME. Its text is put in that place, so it can read their WITH tables, and its column lines serve them too.
//
//go:embed views/*.sql queries/*.sql parts/*.sql
var embedded embed.FS

var (
	stageLine    = regexp.MustCompile(`(?m)^-- stage: (.+)$`)
	columnLine   = regexp.MustCompile(`(?m)^-- column (\w+): (.+)$`)
	optionalLine = regexp.MustCompile(`(?m)^-- optional: (\w+) AS (.+)$`)
	storedName   = regexp.MustCompile(`\bstored\.(\w+)`)
	includedName = regexp.MustCompile(`\b(parts|views)\.(\w+)`)
)

type view struct {
	description, stage, query string
	tables                    []string          // the stored tables that it reads
	standIns                  map[string]string // by optional table
	columns                   map[string]string // descriptions, by name
}

var views = sync.OnceValue(func() map[string]*view {
	all := map[string]*view{}
	texts := embeddedTexts(embedded, "views")
	for _, study := range catalog.All() {
		if study.Views != nil {
			maps.Copy(texts, embeddedTexts(study.Views, "views"))
		}
	}
	for name, text := range texts {
		// A view can do without a table only if it says so itself.
		v := &view{description: firstComment(text), stage: "run", standIns: pairs(optionalLine, text)}
		text = withIncluded(text)
		v.query, v.columns = text, pairs(columnLine, text)
		if match := stageLine.FindStringSubmatch(text); match != nil {
			v.stage = match[1]
		}
		for _, match := range storedName.FindAllStringSubmatch(text, -1) {
			if !slices.Contains(v.tables, match[1]) {
				v.tables = append(v.tables, match[1])
			}
		}
		all[name] = v
	}
	return all
})

func withIncluded(text string) string {
	return includedName.ReplaceAllStringFunc(text, func(name string) string {
		included, _ := fs.ReadFile(embedded, strings.Replace(name, ".", "/", 1)+".sql")
		return "(\n" + withIncluded(cleanText(included)) + ")"
	})
}

// embeddedTexts returns a folder's files by name. Reading what is embedded cannot fail.
func embeddedTexts(from fs.FS, folder string) map[string]string {
	texts := map[string]string{}
	files, _ := fs.ReadDir(from, folder)
	for _, file := range files {
		text, _ := fs.ReadFile(from, path.Join(folder, file.Name()))
		texts[strings.TrimSuffix(file.Name(), ".sql")] = cleanText(text)
	}
	return texts
}

// cleanText undoes what Windows editors add.
func cleanText(text []byte) string {
	return strings.ReplaceAll(strings.TrimPrefix(string(text), "\ufeff"), "\r\n", "\n")
}

func firstComment(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	if comment, ok := strings.CutPrefix(line, "--"); ok {
		return strings.TrimSpace(comment)
	}
	return ""
}

// pairs keeps the first line of each name.
func pairs(line *regexp.Regexp, text string) map[string]string {
	found := map[string]string{}
	for _, match := range slices.Backward(line.FindAllStringSubmatch(text, -1)) {
		found[match[1]] = match[2]
	}
	return found
}
