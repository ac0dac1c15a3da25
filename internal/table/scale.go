package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const (
	oneThousand = `(?:1[ .,]?000|mil|thousand|mille)`
	animals     = `(?:heads?|hd|an|animals?|units|cabezas?|cabecas?|cab|tetes?|animales|animais|animaux|unidades|unid|unites|` +
		`birds|aves|cattle|pigs|sheep|goats|bovinos|vacunos|porcinos|suinos|ovinos|caprinos|reses|ejemplares|individuos)\b`
	// After its word, a unit ends or names animals: thousands of tonnes or of dollars say nothing of head.
	unitEnd = `\.?\s*(?:$|[)\],;:/(–-]|\d{4}\b|(?:by|por|par|segun)\b|(?:of |de |d['’])?` + animals + `)`
)

var (
	// Size classes, rates and distances have the same words: "501 a 1000 cabezas", "per 1000 head", "10 miles".
	notAUnit = regexp.MustCompile(`(?:\b(?:per|por|pour|cada|de|than|over|under|a|to|hasta|ate|con|com|with|que)|[<>≤≥]=?|\b\d{1,3} ?[-–]) ?` +
		oneThousand + `\b|\b\d{1,3} (?:thousand|mil|miles|millions?|millones|milhoes)\b|\bsquare miles|\d['’]000|` +
		oneThousand + `(?: [a-z]+)? ?(?:\+|(?:y|o|or|and|e|ou|et) (?:mas|more|over|mais|plus)\b)`)
	inThousands = regexp.MustCompile(`\bths\b|(?:['’]000s?|\b000s|\bx ?1[ .,]?000)` + unitEnd +
		`|\((?:mil|000|(?:in |en |em )?1[ .,]?000s?)\)|\b(?:em|en) mil` + unitEnd + `|^000 ` + animals +
		`|\b(?:thousands?|thous|miles|milhares|milhar|milliers?|millares)` + unitEnd + `|\b` + oneThousand + `s? ?` + animals)
	inMillions = regexp.MustCompile(`\b(?:mio|millions?|millones|milhoes)` + unitEnd)
	unitHeader = regexp.MustCompile(`^(?:unit|unidad|unidade|unite|medida|measure|uom|variable|variavel|indicator|indicador)(?:e?s)?\b`)
)

// ScaleIn returns 1000 or 1e6 where a title or header says that figures are in thousands or millions,
// in English, Spanish, Portuguese or French, and otherwise 0.
func ScaleIn(text string) float64 {
	switch text = notAUnit.ReplaceAllString(words(text), " # "); {
	case inMillions.MatchString(text):
		return 1e6
	case inThousands.MatchString(text):
		return 1000
	}
	return 0
}

// units is what a table has said about the unit of its counts.
type units struct {
	checked map[Column]bool // columns of counts
	columns []unitColumn
}

// A unitColumn gives each row's unit.
type unitColumn struct {
	column Column
	first  string // in the first row that was counted
	scales map[string]float64
}

// checkScale stops the table if it says that a column's counts are not head, and the scale key does not answer.
// The fault is the whole table's, so it is given once, by Err.
func (t *Table) checkScale(c Column) {
	u := &t.units
	if u.checked == nil {
		u.checked = map[Column]bool{}
		for i, name := range t.header {
			if unitHeader.MatchString(words(name)) && Column(i) != c {
				u.columns = append(u.columns, unitColumn{column: Column(i), scales: map[string]float64{}})
			}
		}
		for _, title := range slices.Concat(t.titles, []string{t.options.Sheet}) {
			t.askForScale(0, "the title", title)
		}
	}
	if !u.checked[c] && c >= 0 && int(c) < len(t.header) {
		u.checked[c] = true
		t.askForScale(t.headerRow, "the header", t.header[c])
	}
	for i := range u.columns {
		t.checkUnit(&u.columns[i])
	}
}

func (t *Table) checkUnit(u *unitColumn) {
	text := t.Text(u.column)
	if _, known := u.scales[text]; known || text == "" || len(u.scales) >= mostRemembered {
		return
	}
	text = strings.Clone(text)
	if u.scales[text] = ScaleIn(text); u.first == "" {
		u.first = text
	}
	if u.scales[text] != u.scales[u.first] && t.options.Scale != 1 && t.err == nil {
		t.err = t.Problem(u.column, fmt.Sprintf("other rows are in %q, and one scale cannot serve both; "+
			"keep one unit with the filter key, and give its scale", u.first))
	}
	t.askForScale(t.row, fmt.Sprintf("column %q", t.header[u.column]), text)
}

func (t *Table) askForScale(row int, where, text string) {
	if t.options.Scale != 0 || t.err != nil {
		return
	}
	if scale := ScaleIn(text); scale != 0 {
		t.err = t.problemAt(row, fmt.Sprintf("%s says %q, so the counts may not be head; "+
			"set scale = %.0f to multiply them, or scale = 1 if they are head", where, shortened(text), scale))
	}
}

// shortened fits a title into a message.
func shortened(text string) string {
	const mostLetters = 300
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) > mostLetters {
		return string(letters[:mostLetters]) + "…"
	}
	return string(letters)
}
