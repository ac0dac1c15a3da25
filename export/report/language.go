package report

import (
	"fmt"
	"strings"

	"github.com/hato-epi/hato/engine"
)

const spanish = "es"

var englishTerms = map[string]string{
	"culled_animals": "compensation", "animals_in_zones": "immobilisation",
}

// term writes a name from the tables for a reader.
func (b *builder) term(name string) string {
	if english, inSpanish, isRoute := engine.RouteLabels(name); isRoute {
		return b.Say(english, inSpanish)
	}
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
		return b.Say("Betweenness is an estimate, sampled from %d of %d senders.", "La intermediación es una estimación, con %d de %d remitentes.", sampled, senders)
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
		Scenario: b.Say("Scenario", "Escenario"), Layer: b.Say("Layer", "Capa"), Map: b.Say("Map", "Mapa"),
		ZoomIn: b.Say("Zoom in", "Acercar"), ZoomOut: b.Say("Zoom out", "Alejar"), Reset: b.Say("Reset view", "Restablecer la vista"),
		Print:    b.Say("Print", "Imprimir"),
		MapHelp:  b.Say("Drag to move; point or tap for figures; Ctrl and wheel to zoom.", "Arrastre para mover; señale o toque para ver cifras; Ctrl y rueda para acercar."),
		Outbreak: b.Say("Outbreak", "Brote"), Typical: b.Say("Typical", "Típico"), Severe: b.Say("Severe", "Grave"),
		Play: b.Say("Play", "Reproducir"), Pause: b.Say("Pause", "Pausa"), Day: b.Say("Day", "Día"),
		Infected: b.Say("Infected, not detected", "Infectados, sin detectar"), Detected: b.Say("Detected", "Detectados"),
		Culled: b.Say("Culled or recovered", "Sacrificados o recuperados"), Farms: b.Say("Farms", "Predios"),
		NeedsScripts: b.Say("The maps and the choice of scenario need JavaScript.", "Los mapas y la elección de escenario requieren JavaScript."),
	}
}
