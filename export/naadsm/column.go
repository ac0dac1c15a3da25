package naadsm

import (
	"math"
	"strconv"
	"strings"
)

// A column is printed every so many days, and on the last.
type column struct {
	name       string
	everyDays  int32
	appendCell func(row []byte) []byte
}

func (s *sheet) addText(r request, name string, appendCell func([]byte) []byte) {
	s.columns = append(s.columns, column{name: name, everyDays: r.everyDays, appendCell: appendCell})
}

// addNumber adds a column whose cell is empty while its value is NaN.
func (s *sheet) addNumber(r request, name string, value func() float64) {
	s.addText(r, name, func(row []byte) []byte { return appendNumber(row, value()) })
}

func (s *sheet) addCount(r request, name string, count *int64) {
	s.addText(r, name, func(row []byte) []byte { return strconv.AppendInt(row, *count, 10) })
}

// addDay adds a column that is empty while the day is 0.
func (s *sheet) addDay(r request, name string, day *int32) {
	s.addText(r, name, func(row []byte) []byte {
		if *day == 0 {
			return row
		}
		return strconv.AppendInt(row, int64(*day), 10)
	})
}

func appendNumber(row []byte, x float64) []byte {
	if math.IsNaN(x) {
		return row
	}
	// Nine decimals hide the noise of summing.
	return strconv.AppendFloat(row, math.Round(x*1e9)/1e9, 'f', -1, 64)
}

func appendField(row []byte, text string) []byte {
	if !strings.ContainsAny(text, ",\"\r\n") {
		return append(row, text...)
	}
	row = append(append(row, '"'), strings.ReplaceAll(text, `"`, `""`)...)
	return append(row, '"')
}

// label turns "beef cattle" into "BeefCattle". As in NAADSM, only unaccented letters become capitals.
func label(name string) string {
	var joined []byte
	for _, word := range strings.Fields(name) {
		first := word[0]
		if 'a' <= first && first <= 'z' {
			first -= 'a' - 'A'
		}
		joined = append(append(joined, first), word[1:]...)
	}
	return string(joined)
}

// A measure is what a variable counts.
type measure int

const (
	units measure = iota
	animals
)

var measureLetters = [...]string{units: "U", animals: "A"}

// An amount is a number of farms and the animals on them.
type amount [2]int64

func (a *amount) add(farms, head int64) {
	a[units] += farms
	a[animals] += farms * head
}

// A peak is the highest value so far, and the first day that it was reached.
type peak struct {
	value float64
	day   int32
}

func (p *peak) observe(value float64, day int32) {
	if value > p.value {
		*p = peak{value, day}
	}
}

// eachType calls add for the total, whose index is 0 and label empty, and for each type if asked.
func (s *sheet) eachType(r request, add func(index int, label string)) {
	add(0, "")
	if r.brokenDown {
		for i, name := range s.types {
			add(i+1, name)
		}
	}
}

// describe gives a farm's index among the types as eachType numbers them, and its animals.
func (s *sheet) describe(farm int32) (typeIndex int, head int64) {
	f := &s.pop.Farms[farm]
	return int(f.Type) + 1, int64(f.Animals)
}
