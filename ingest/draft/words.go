package draft

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hato-epi/hato/internal/table"
)

// A vocabulary is words without case or accents, in English, Spanish, Portuguese and French.
// One that ends in * stands for all that start with it.
type vocabulary string

const (
	farmWords vocabulary = "farm farms holding holdings herds premises operations finca fincas predio predios granja granjas " +
		"explotacion* exploracao exploracoes exploitation* establecimiento* estabelecimento* propriedade* fazenda* upa upas productores"
	headWords vocabulary = "head heads animal animals animales animais cabeza* cabeca* tetes stock inventory inventario existencia* " +
		"poblacion populacao population efetivo rebanho count number numero cantidad quantidade qtd n no num total value valor"
	codeWords     vocabulary = "code cod* id* ubigeo fips geocod* gid iso* nuts* cve* pcode geo"
	nameWords     vocabulary = "name* nom* nm cnmbr shapename label"
	provinceWords vocabulary = "province provincia prov department departamento dpto dep nombdep nombprov state estado uf " +
		"region regiao entidad adm1"
	yearWords vocabulary = "year ano anio periodo period annee time"
	// notHeadWords mark figures about a species that are not its head.
	notHeadWords vocabulary = "produc* carne meat leche leite milk lana wool fibra precio* preco* price* peso weight ton* kg " +
		"rendimiento beneficio saca sacrific* abat* slaughter* faena* ordeno vacunad* vacinad* vaccinated porcentaje percent* " +
		"densi* ha hectar* km2 export* import*"
	ageWords   vocabulary = "year years ano anos month months mes meses edad idade age"
	youngWords vocabulary = "calf calves terner* becerr* bezerr* lechon* leit* piglet* lamb lambs corder* cria crias young joven*"
)

var wordPattern = regexp.MustCompile(`\pL[\pL\d]*|\d+`)

func wordsOf(text string) []string { return wordPattern.FindAllString(table.Fold(text), -1) }

func (v vocabulary) has(word string) bool {
	for known := range strings.FieldsSeq(string(v)) {
		if stem, open := strings.CutSuffix(known, "*"); word == known || open && strings.HasPrefix(word, stem) {
			return true
		}
	}
	return false
}

// in reports whether a text has one of the words.
func (v vocabulary) in(text string) bool { return slices.ContainsFunc(wordsOf(text), v.has) }

func slug(name string) string {
	spelt := strings.NewReplacer("<", " under ", ">", " over ", "+", " up ").Replace(name)
	return cmp.Or(strings.Join(wordsOf(spelt), "_"), "other")
}

func isYoung(category string) bool { return youngWords.in(category) }

var yearPattern = regexp.MustCompile(`^((?:19|20)\d\d)\s*\S{0,3}$`)

// yearOf reads a heading such as "2024" or "2024 P", or returns 0.
func yearOf(text string) int {
	match := yearPattern.FindStringSubmatch(text)
	if match == nil || len(text) > 4 && unicode.IsDigit(rune(text[4])) {
		return 0
	}
	year, _ := strconv.Atoi(match[1])
	return year
}

var grouped = regexp.MustCompile(`^\d{1,3}([., \x{a0}]\d{3})+$`)

// numberOf reads a cell well enough to tell figures from words and to check sums. The readers are stricter.
func numberOf(cell string) (float64, bool) {
	if grouped.MatchString(cell) {
		cell = strings.NewReplacer(".", "", ",", "", " ", "", "\u00a0", "").Replace(cell)
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

var digits = regexp.MustCompile(`\d{1,3}(?:[.,]\d{3})+|\d+`)

// sizeClassOf reads a heading such as "farms 1 to 50" or "501 o más" as head per farm. high is 0 for no limit.
func sizeClassOf(heading string) (low, high int, found bool) {
	var limits []int
	for _, text := range digits.FindAllString(heading, -1) {
		if value, _ := numberOf(text); yearOf(text) == 0 || len(limits) == 0 && !strings.Contains(heading, "/") {
			limits = append(limits, int(value))
		}
	}
	folded := table.Fold(heading)
	says := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(folded, phrase) })
	}
	switch {
	case ageWords.in(heading) || notHeadWords.in(heading) || len(limits) == 0 || len(limits) > 2:
		return 0, 0, false
	case len(limits) == 2 && says("menos de", "less than", "under"):
		return max(limits[0], 1), limits[1] - 1, limits[0] < limits[1]
	case len(limits) == 2:
		return max(limits[0], 1), limits[1], limits[0] <= limits[1]
	case says("mas de", "mais de", "more than", "over ", "mayor", ">") && !says(">=", "and over"):
		return limits[0] + 1, 0, true
	case says("+", "mas", "mais", "more", "up", "over", ">=", "≥") && !says("up to"):
		return limits[0], 0, true
	case says("hasta", "ate ", "up to", "<=", "≤"):
		return 1, limits[0], true
	case says("menos", "less", "under", "<"):
		return 1, limits[0] - 1, limits[0] > 1
	}
	return 0, 0, false
}
