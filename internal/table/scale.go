package table

import "regexp"

const (
	// A unit follows no figure: "de 100 a 1000 cabezas" and "más de mil cabezas" are size classes.
	unitStart = `(?:^|[(\[,;:/|]|\s[-–]|\b(?:en|em|in|x|unit|unidad|unidade|unite)\b)\s*`
	animals   = `(?:heads?|hd|animals|cabezas|cabecas|cab|tetes|animales|animais|animaux|unidades|birds|aves)\b`
	unitEnd   = `\s*(?:$|[)\],;/]|(?:of |de |d')?` + animals + `)`
)

var (
	inThousands = regexp.MustCompile(`\bths(?:_hd)?\b|(?:^|[^\d])['’]000s?\b|\b000s\b|\(000\)|\bx ?1[ .,]?000\b` +
		`|\b(?:thousands|miles|milhares|milliers|millares) (?:of |de |d')?` + animals +
		`|\b(?:in thousands?|en miles|em milhares|en milliers|en millares)` + unitEnd +
		`|` + unitStart + `(?:thousands?|milhares|milliers|millares)` + unitEnd + `|\((?:miles|mil|in 1[ .,]?000|1[ .,]?000s?)\)` +
		`|` + unitStart + `(?:mil|1[ .,]?000|000) ` + animals + `\s*(?:$|[^\s\w+]|(?:de|en|em|in|por|by)\b)`)
	inMillions = regexp.MustCompile(`\bmio_hd\b|\b(?:in|en|em) (?:millions?|millones|milhoes)` + unitEnd +
		`|` + unitStart + `(?:millions?|millones|milhoes)` + unitEnd)
)

// ScaleIn returns 1000 or 1e6 where a title or header says that figures are in thousands or millions,
// in English, Spanish, Portuguese or French, and otherwise 0.
func ScaleIn(text string) float64 {
	switch text = Fold(text); {
	case inMillions.MatchString(text):
		return 1e6
	case inThousands.MatchString(text):
		return 1000
	}
	return 0
}
