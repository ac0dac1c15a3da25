package areajoin

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// An areaIndex finds areas by their values in one column.
type areaIndex struct {
	values   []string
	folded   map[string][]int
	unpadded map[string][]int // numeric values, without their leading zeros
	// anyPadding lets "1" stand for both "01" and "001". Otherwise it stands for neither.
	anyPadding bool
}

func newAreaIndex(values []string) areaIndex {
	x := areaIndex{values: values, folded: map[string][]int{}, unpadded: map[string][]int{}}
	for i, value := range values {
		if key := table.Fold(value); key != "" {
			x.folded[key] = append(x.folded[key], i)
		}
		if short := strings.TrimLeft(value, "0"); IsNumber(short) {
			x.unpadded[short] = append(x.unpadded[short], i)
		}
	}
	return x
}

// IsNumber says whether a label is made of digits alone.
func IsNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// areaFootnote is a mark such as "1/", "(a)" or "*" after a name, or the decimals of a code saved as 5001.0.
var areaFootnote = regexp.MustCompile(`(\s*[*¹²³†]+|\s+\w{1,2}/|\s*\(\w\)|\.0+)$`)

// mayHaveFootnote is far quicker than the pattern, and rules out most labels.
func mayHaveFootnote(label string) bool {
	n := len(label)
	return strings.TrimRight(label, "*¹²³†/") != label || n > 2 && label[n-3] == '(' || strings.Contains(label, ".0")
}

// findArea returns the areas of the first index that knows the label, and which index that is.
// The label as it is written is tried in every index before its footnote mark is taken off.
func findArea(label string, indexes ...areaIndex) (found []int, which int) {
	texts := []string{label}
	if mayHaveFootnote(label) {
		texts = append(texts, areaFootnote.ReplaceAllString(label, ""))
	}
	for _, text := range texts {
		for i, x := range indexes {
			if found := x.lookUp(text); found != nil {
				return found, i
			}
		}
	}
	return nil, -1
}

func (x areaIndex) find(label string) []int {
	found, _ := findArea(label, x)
	return found
}

func (x areaIndex) lookUp(text string) []int {
	if found := x.folded[table.Fold(text)]; found != nil {
		return found
	}
	found := x.unpadded[strings.TrimLeft(text, "0")]
	if !x.anyPadding && slices.ContainsFunc(found, func(i int) bool { return x.values[i] != x.values[found[0]] }) {
		return nil
	}
	return found
}
