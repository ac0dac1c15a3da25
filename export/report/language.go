package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/number"
)

const spanish = "es"

// say fills in the format of the report's language.
func (b *builder) say(english, inSpanish string, values ...any) string {
	if b.Language == spanish {
		english = inSpanish
	}
	if len(values) == 0 {
		return english
	}
	return b.printer.Sprintf(english, values...)
}

// number keeps three significant digits, and every whole one.
func (b *builder) number(x float64) string {
	if math.IsNaN(x) {
		return "–"
	}
	decimals := 0
	if x == 0 {
		x = 0 // not minus zero
	} else {
		decimals = max(0, 2-int(math.Floor(math.Log10(math.Abs(x)))))
	}
	return strings.Replace(b.printer.Sprint(number.Decimal(x, number.MaxFractionDigits(min(decimals, 15)))), "-", "−", 1)
}

// short is for estimates: three significant digits, in millions when that is easier to read.
func (b *builder) short(x float64) string {
	if math.Abs(x) >= 1e6 {
		return b.number(significant(x/1e6, 3)) + "\u00a0M"
	}
	return b.number(significant(x, 3))
}

func significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// percent never rounds a rare thing to none, or a usual one to all.
func (b *builder) percent(share float64) string {
	x := 100 * share
	switch {
	case x >= 10 && x <= 99:
		x = math.Round(x)
	case x >= 1 && x < 99.9:
		x = math.Round(10*x) / 10
	case x > 0 && x < 1:
		x = significant(x, 2)
	case x >= 99.9 && x < 100-1e-9:
		return "> " + b.number(99.9) + b.say("%", "\u00a0%")
	}
	return b.number(x) + b.say("%", "\u00a0%")
}

var englishTerms = map[string]string{
	"culled_animals": "compensation", "animals_in_zones": "immobilisation", "person": "people", "shipment": "animal movement",
	"kernel_spread": "spread by distance",
}

// term writes a name from the tables for a reader.
func (b *builder) term(name string) string {
	if word, known := spanishTerms[name]; known && b.Language == spanish {
		return word
	}
	if word, known := englishTerms[name]; known {
		return word
	}
	return strings.ReplaceAll(name, "_", " ")
}

// translate knows Hato's fixed labels. Others, which quote keys and files, stay as they are.
func (b *builder) translate(label string) string {
	if text, known := spanishLabels[label]; known && b.Language == spanish {
		return text
	}
	var sampled, senders int
	if _, err := fmt.Sscanf(label, "Betweenness is an estimate, sampled from %d of %d", &sampled, &senders); err == nil {
		return b.say("Betweenness is an estimate, sampled from %d of %d senders.", "La intermediación es una estimación, con %d de %d remitentes.", sampled, senders)
	}
	return label
}

// words are the texts of the page's controls.
type words struct {
	Scenario, Layer, ZoomIn, ZoomOut, Reset, Print, MapHelp string
	Outbreak, Typical, Severe, Play, Pause, Day             string
	Infected, Detected, Culled, Farms, NeedsScripts, Map    string
}

func (b *builder) words() words {
	return words{
		Scenario: b.say("Scenario", "Escenario"), Layer: b.say("Layer", "Capa"), Map: b.say("Map", "Mapa"),
		ZoomIn: b.say("Zoom in", "Acercar"), ZoomOut: b.say("Zoom out", "Alejar"), Reset: b.say("Reset view", "Restablecer la vista"),
		Print:    b.say("Print", "Imprimir"),
		MapHelp:  b.say("Drag to move; point or tap for figures; Ctrl and wheel to zoom.", "Arrastre para mover; señale o toque para ver cifras; Ctrl y rueda para acercar."),
		Outbreak: b.say("Outbreak", "Brote"), Typical: b.say("Typical", "Típico"), Severe: b.say("Severe", "Grave"),
		Play: b.say("Play", "Reproducir"), Pause: b.say("Pause", "Pausa"), Day: b.say("Day", "Día"),
		Infected: b.say("Infected, not detected", "Infectados, sin detectar"), Detected: b.say("Detected", "Detectados"),
		Culled: b.say("Culled or recovered", "Sacrificados o recuperados"), Farms: b.say("Farms", "Predios"),
		NeedsScripts: b.say("The maps and the choice of scenario need JavaScript.", "Los mapas y la elección de escenario requieren JavaScript."),
	}
}
