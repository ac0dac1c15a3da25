package movements

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/table"
)

// A meaning is what a purpose, or a register's type, says about a movement or a place.
type meaning uint8

const (
	ordinary meaning = iota
	forSlaughter
	forMarket
	notAMovement
)

// usualWords are folded. Sale and venta are not among them: most sales are from farm to farm.
var usualWords = [...][]string{
	forSlaughter: strings.Fields(`slaughter slaughterhouse abattoir sacrificio matadero camal faena faenamiento beneficio
		matanza rastro frigorifico abate abatedouro matadouro`),
	forMarket: strings.Fields(`market auction saleyard saleyards fair mercado feria subasta remate feira leilao`),
	notAMovement: strings.Fields(`birth births born death deaths died nacimiento nacimientos muerte muertes mortalidad
		nascimento nascimentos morte mortes obito obitos`),
}

// fillerWords may stand beside a usual word. Any other word leaves doubt, as in "engorde para faena" or "not for slaughter".
var fillerWords = strings.Fields(`to for a al ao para de do of the livestock cattle animal animals animales ganado gado ganadera
	ganadero planta plant direct directo direto immediate inmediato inmediata imediato sanitario emergency municipal`)

func usualMeaning(text string) meaning {
	found := ordinary
	for _, word := range strings.FieldsFunc(table.Fold(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
		i := slices.IndexFunc(usualWords[:], func(words []string) bool { return slices.Contains(words, word) })
		switch {
		case i > 0 && (found == ordinary || found == meaning(i)):
			found = meaning(i)
		case !slices.Contains(fillerWords, word):
			return ordinary
		}
	}
	return found
}

// meaningLists holds the user's values for each meaning; nil leaves it to the usual words.
type meaningLists [len(usualWords)][]string

func (l meaningLists) meaningOf(text string) (m meaning, guessed bool) {
	if i := slices.IndexFunc(l[:], func(list []string) bool { return input.Lists(list, text) }); i > 0 {
		return meaning(i), false
	}
	if m = usualMeaning(text); l[m] != nil {
		return ordinary, false
	}
	return m, m != ordinary
}

// A purposeUse is what a purpose means in one table, and how much that table uses it.
type purposeUse struct {
	meaning    meaning
	guessed    bool
	rows, head int64
}

var purposeKeys = [...]string{forSlaughter: "slaughter_purposes", forMarket: "market_purposes", notAMovement: "skip_purposes"}

func (s *Spec) purposeLists() meaningLists {
	return meaningLists{forSlaughter: s.SlaughterPurposes, forMarket: s.MarketPurposes, notAMovement: s.SkipPurposes}
}

func (t *movementTable) useOf(purpose uint16) *purposeUse {
	for len(t.uses) <= int(purpose) {
		m, guessed := t.spec.purposeLists().meaningOf(t.purposes.names[len(t.uses)])
		t.uses = append(t.uses, purposeUse{meaning: m, guessed: guessed})
	}
	return &t.uses[purpose]
}

func (t *movementTable) notePurposes() {
	actions := [...]string{forSlaughter: "read as slaughter", forMarket: "read as going to a market", notAMovement: "left out: not movements"}
	var used, plain []string
	for i, use := range t.uses {
		name := t.purposes.names[i]
		if use.rows == 0 {
			continue
		}
		used = append(used, name)
		found := fmt.Sprintf("rows with the purpose %q: %d, with %d head", name, use.rows, use.head)
		switch {
		case use.guessed:
			t.note(found, fmt.Sprintf("%s, by the word; %s overrides this", actions[use.meaning], purposeKeys[use.meaning]))
		case use.meaning == notAMovement:
			t.note(found, actions[notAMovement])
		case use.meaning == ordinary && name != "":
			plain = append(plain, name)
		}
	}
	listed := 0
	for m, list := range t.spec.purposeLists() {
		listed += len(list)
		for _, value := range list {
			if !input.Lists(used, value) {
				t.note(fmt.Sprintf("%s lists %q, which no row has", purposeKeys[m], value), "ignored it")
			}
		}
	}
	if listed == 0 && plain != nil {
		const mostShown = 20
		t.note(fmt.Sprintf("purposes with no special meaning: %d, such as %q", len(plain), plain[:min(len(plain), mostShown)]),
			"read as movements between farms; list any others in slaughter_purposes, market_purposes or skip_purposes")
	}
}
