package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

func writeCosts(b *builder) {
	b.Heading("Costs", "Costos")
	b.forEachScenario(func(s *scenario) {
		if s.currency == "" {
			b.Paragraph("This scenario has no prices.", "Este escenario no tiene precios.")
			return
		}
		var tiles []page.Tile
		for _, k := range s.kinds() {
			if own := s.outbreaks.ofKind(k); len(own) > 0 {
				tiles = append(tiles, page.Tile{Question: b.kindName(k), Answer: format(b.Short).percentile(own.costs(), 0.5),
					Detail: b.Say("%s, the median. Its chance is %s.", "%s, la mediana. Su probabilidad es del %s.",
						s.currency, b.Percent(s.chances[k].probability))})
			}
		}
		b.Put(page.Block{Tiles: tiles})
		text := b.Say("The mean over all introductions is %s %s.", "La media de todas las introducciones es %s %s.",
			b.boundedMean(s.outbreaks.costs()), s.currency)
		if s.cutShort > 0 {
			text += b.Say(" It is a lower bound: outbreaks cut short are priced only up to their last day.",
				" Es una cota inferior: los brotes interrumpidos se valoran solo hasta su último día.")
		}
		b.Put(page.Block{Text: text})
		CautionUnpriced(b.Builder, s.Name, s.unpriced)
		b.writeCostItems(s)
	})
}

func (b *builder) writeCostItems(s *scenario) {
	chosen, name := b.notable(s)
	amounts := map[string]map[int]float64{} // by label and iteration
	var item string
	var indirect bool
	var iteration int64
	var amount float64
	b.Each(`SELECT item, kind = 'indirect', iteration::BIGINT, amount FROM costs
		WHERE scenario = $1 AND iteration IN (`+chosen.numbers()+`)`,
		[]any{s.Name}, []any{&item, &indirect, &iteration, &amount}, func() {
			label := b.term(item)
			if indirect {
				label += " *"
			}
			if amounts[label] == nil {
				amounts[label] = map[int]float64{}
			}
			amounts[label][int(iteration)] += amount
		})
	items, means := map[string]distribution{}, map[string]float64{}
	for label, own := range amounts {
		items[label] = chosen.measure(func(o outbreak) (float64, bool) { return own[o.iteration], o.cutShort() })
		means[label], _ = items[label].mean()
	}
	labels := slices.SortedFunc(maps.Keys(items), func(x, y string) int {
		return cmp.Or(cmp.Compare(means[y], means[x]), cmp.Compare(x, y))
	})
	total, _ := chosen.costs().mean()
	bars := chart.Bars{Axis: b.Say("% of the cost", "% del costo")}
	t := &page.Table{TextColumns: 1, Head: []string{
		s.currency, b.Say("Median (range of 95%)", "Mediana (rango del 95\u00a0%)"), b.Say("Mean ± error", "Media ± error"),
	}}
	for _, label := range labels {
		share := means[label] / cmp.Or(total, 1)
		bars.Rows = append(bars.Rows, chart.Bar{Label: label, Value: 100 * share, Text: b.Percent(share)})
		t.Rows = append(t.Rows, []string{label, b.medianAndRange(items[label], b.Short), b.boundedMean(items[label])})
	}
	b.Figures(page.Figure{
		Title: b.Say("Cost by item, in %s", "Costo por partida, en %s", name), Chart: bars,
		Note: b.Say("Items marked * are indirect costs.", "Las partidas con * son costos indirectos."),
	})
	b.Put(page.Block{Table: t})
}
