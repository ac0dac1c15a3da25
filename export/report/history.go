package report

import (
	"strings"

	"github.com/hato-epi/hato/internal/page"
)

// The limits of size by which McLaws and Ribble (2007) sorted epidemics.
const historySmallFarms, historyLargeFarms = 150, 2000

// writeHistory sets detected outbreaks beside real ones. Those are of foot-and-mouth disease, and measure no other.
func (b *builder) writeHistory(s *scenario) {
	detected := s.outbreaks.detected()
	if !strings.HasPrefix(s.Preset, "fmd-") || len(detected) == 0 {
		return
	}
	sizes := detected.farms()
	// An outbreak cut short below a limit might have passed it.
	shareOf := func(counted, below func(observation) bool, mark string) string {
		if sizes.share(func(o observation) bool { return o.cut && below(o) }) == 0 {
			mark = ""
		}
		return mark + b.Percent(sizes.share(counted))
	}
	isSmall := func(o observation) bool { return o.value < historySmallFarms }
	isLarge := func(o observation) bool { return o.value > historyLargeFarms }
	b.Put(page.Block{Title: b.Say("Beside history", "Frente a la historia"), Table: &page.Table{
		TextColumns: 1,
		Head: []string{
			b.Say("Detected epidemics", "Epidemias detectadas"),
			b.Say("Under %d farms", "Menos de %d predios", historySmallFarms),
			b.Say("Over %d farms", "Más de %d predios", historyLargeFarms),
		},
		Rows: [][]string{{
			b.Say("This scenario: the %s of introductions that were detected",
				"Este escenario: las introducciones detectadas (%s)",
				b.Percent(sizes.weight()/s.outbreaks.farms().weight())),
			shareOf(isSmall, isSmall, "≤\u00a0"),
			shareOf(isLarge, func(o observation) bool { return !isLarge(o) }, atLeast),
		}, {
			b.Say("Foot-and-mouth disease in free areas, 1992 to 2003: 24 epidemics",
				"Fiebre aftosa en zonas libres, de 1992 a 2003: 24 epidemias"),
			b.Say("most", "la mayoría"), b.Say("%s (4 of 24)", "%s (4 de 24)", b.Percent(4.0/24)),
		}},
	}})
	if large := detected.where(func(o outbreak) bool { return o.farms > historyLargeFarms }); large.farms().anyCut() {
		b.Paragraph("Britain's and Uruguay's epidemics ended near %d farms. Of this scenario's that passed that size, "+
			"%s were still going when they were stopped, and may be far larger.",
			"Las epidemias de Gran Bretaña y Uruguay terminaron cerca de los %d predios. De las de este escenario que "+
				"superaron ese tamaño, el %s seguía activo al detenerse, y pueden ser mucho mayores.",
			historyLargeFarms, b.Percent(large.share(outbreak.stillSpreading)))
	}
	b.Note("The 24 epidemics are from McLaws and Ribble (2007). Farms infected in some known ones: Uruguay 2001, %d; "+
		"Britain 2001, %d; Japan 2010, %d; Hungary and Slovakia 2025, %d. History knows only the epidemics that were "+
		"detected, and they met other farming systems and controls: it is a yardstick, not a target.",
		"Las 24 epidemias son de McLaws y Ribble (2007). Predios infectados en algunas conocidas: Uruguay 2001, %d; "+
			"Gran Bretaña 2001, %d; Japón 2010, %d; Hungría y Eslovaquia 2025, %d. La historia solo conoce las epidemias "+
			"detectadas, y ocurrieron con otros sistemas de producción y de control: es una referencia, no una meta.",
		2057, 2026, 292, 11)
}
