package register

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hato-epi/hato/internal/table"
)

// Usual names of columns, without case, accents or punctuation, the likeliest first.
// "state" and "estado" are not among those of a status: in a register they are often provinces.
const (
	usualID = "id farmid unitid herdid premisesid userid idpredio idfinca idpropriedade codigopredio codpredio " +
		"codigofinca codigopropriedade codpropriedade renspa cph node farm premises predio finca granja " +
		"establecimiento propriedade fazenda"
	usualType = "productiontype type farmtype unittype herdtype commoditytype tipoproduccion tipoproducao " +
		"tipoexplotacion tipoexploracao tipo species especie productiontypeid"
	usualAnimals = "animals head heads size herdsize unitsize initialsize population totalanimals numberanimals " +
		"animales cabezas totalanimales numeroanimales poblacion animais cabecas totalanimais numeroanimais " +
		"populacao rebanho total"
	usualLon      = "longitude longitud lon long lng x easting este leste"
	usualLat      = "latitude latitud lat y northing norte"
	usualStatus   = "status initialstate diseasestate"
	usualDaysIn   = "daysinstatus daysinstate daysininitialstate daysin"
	usualDaysLeft = "daysleftinstatus daysleftinstate daysleftininitialstate daysleft"
)

// usualSpecies are the words that name a species in a header.
var usualSpecies = []struct{ name, words string }{
	{"cattle", "cattle bov bovine bovines bovino bovinos bovina bovinas vacuno vacunos"},
	{"buffalo", "buffalo buffaloes buffalos bufalo bufalos bufalino bufalinos bufalina bubalino bubalinos bubalina"},
	{"pigs", "pig pigs swi swine porcine porcino porcinos porcina cerdo cerdos suino suinos suina"},
	{"sheep", "sheep ovine ovino ovinos ovina oveja ovejas ovelha ovelhas"},
	{"goats", "goat goats caprine caprino caprinos caprina cabra cabras"},
	{"small_ruminants", "small ruminant ruminants rumiante rumiantes ruminante ruminantes"},
	{"horses", "horse horses equine equino equinos equina caballo caballos cavalo cavalos"},
	{"alpacas", "alpaca alpacas"},
	{"llamas", "llama llamas"},
	{"poultry", "poultry ave aves"},
}

var (
	// headWords may stand beside a species in the name of its count; "s" is a model's susceptible animals.
	headWords = strings.Fields("n no nro num number numero total head heads cabezas cabecas qtd qtde quantidade " +
		"cantidad count pop population poblacion populacao pequenos s")
	// animalWords say that a column counts animals, whatever their species.
	animalWords = strings.Fields("animals animal head heads headcount livestock animales cabezas animais cabecas")
)

func headerWords(name string) []string {
	words := strings.FieldsFunc(table.Fold(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.DeleteFunc(words, func(word string) bool {
		return slices.Contains([]string{"de", "del", "da", "do", "of"}, word)
	})
}

func usualColumns(header []string, names string) (found []table.Column) {
	for name := range strings.FieldsSeq(names) {
		for i, cell := range header {
			if strings.Join(headerWords(cell), "") == name {
				found = append(found, table.Column(i))
			}
		}
	}
	return found
}

// countColumns finds the columns that may hold a farm's head: those with a usual name, then such as "No. of animals".
func countColumns(header []string) []table.Column {
	found := usualColumns(header, usualAnimals)
	for i, cell := range header {
		if plain, named := namesCount(cell, animalWords); plain && named && !slices.Contains(found, table.Column(i)) {
			found = append(found, table.Column(i))
		}
	}
	return found
}

// namesCount says whether a header has one of the words, and whether it then names their count and nothing else.
func namesCount(header string, words []string) (plain, named bool) {
	plain = true
	for _, word := range headerWords(header) {
		if slices.Contains(words, word) {
			named = true
		} else if !slices.Contains(headWords, word) {
			plain = false
		}
	}
	return plain && named, named
}

// Guessed holds the headers of the columns that a register is read by when the project names none.
// A field is empty where no column fits, or where several do.
type Guessed struct {
	ID, Type, Animals, Lon, Lat string
	Species                     map[string][]string
}

// Guess tells the columns of a register from their names.
func Guess(header []string) Guessed {
	only := func(found []table.Column) string {
		if len(found) != 1 {
			return ""
		}
		return header[found[0]]
	}
	usual := func(names string) string { return only(usualColumns(header, names)) }
	g := Guessed{
		ID: usual(usualID), Type: usual(usualType), Animals: only(countColumns(header)),
		Lon: usual(usualLon), Lat: usual(usualLat),
	}
	for _, species := range usualSpecies {
		var found []table.Column
		for i, cell := range header {
			if plain, _ := namesCount(cell, strings.Fields(species.words)); plain {
				found = append(found, table.Column(i))
			}
		}
		if name := only(found); name != "" {
			if g.Species == nil {
				g.Species = map[string][]string{}
			}
			g.Species[species.name] = []string{name}
		}
	}
	return g
}

// SpeciesIn returns Hato's name for the species that a header or a cell names, in English, Spanish or Portuguese.
// It is empty when the text names none, or several.
func SpeciesIn(text string) (name string) {
	// "Small" alone is a size class.
	words := slices.DeleteFunc(headerWords(text), func(word string) bool { return word == "small" })
	for _, species := range usualSpecies {
		if slices.ContainsFunc(strings.Fields(species.words), func(word string) bool { return slices.Contains(words, word) }) {
			if name != "" {
				return ""
			}
			name = species.name
		}
	}
	return name
}
