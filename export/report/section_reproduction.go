package report

import "github.com/hato-epi/hato/internal/page"

// Herds fall into classes of 1 to 10 head, 11 to 50, 51 to 100, 101 to 500, and more. The row without a class is for all.
const reproductionQuery = `
	SELECT scenario, coalesce(smallest, 0), count(*), avg(r), avg(by_distance), avg(by_trade), avg(by_visitors),
		avg((r > 1)::INTEGER), avg(r_alert), avg((r_alert > 1)::INTEGER)
	FROM reproduction JOIN (
		SELECT farm, CASE WHEN animals > 500 THEN 501 WHEN animals > 100 THEN 101 WHEN animals > 50 THEN 51
			WHEN animals > 10 THEN 11 ELSE 1 END AS smallest FROM farms) USING (farm)
	GROUP BY scenario, ROLLUP (smallest) ORDER BY smallest NULLS LAST`

var largestOfClass = map[int]int{1: 10, 11: 50, 51: 100, 101: 500}

// A herdClass holds the means of the farms with at least smallest head, up to the next class.
type herdClass struct {
	smallest                              int
	farms, r, distance, trade, visitors   float64
	aboveOne, rOnAlert, aboveOneWhenAlert float64
}

func writeReproduction(b *builder) {
	b.Heading("How many farms a farm infects", "A cuántos predios contagia un predio")
	classes := map[string][]herdClass{}
	var name string
	var c herdClass
	b.Each(reproductionQuery, nil, []any{
		&name, &c.smallest, &c.farms, &c.r, &c.distance, &c.trade, &c.visitors, &c.aboveOne, &c.rOnAlert,
		&c.aboveOneWhenAlert,
	}, func() { classes[name] = append(classes[name], c) })
	b.forEachScenario(func(s *scenario) {
		if len(classes[s.Name]) == 0 {
			b.Paragraph("It was not computed for this scenario.", "No se calculó para este escenario.")
			return
		}
		b.writeHerdClasses(classes[s.Name])
	})
}

func (b *builder) writeHerdClasses(classes []herdClass) {
	two := func(x float64) string { return b.Sprintf("%.2f", x) }
	all := classes[len(classes)-1]
	b.Paragraph("The first farm infected would infect %s others on average, and %s of farms would infect more than one. "+
		"Once control is in force, a farm would infect %s, and %s of farms more than one. "+
		"An epidemic can grow where many farms close together are above 1.",
		"El primer predio infectado contagiaría en promedio a otros %s, y el %s de los predios contagiaría a más de uno. "+
			"Con el control en marcha, un predio contagiaría a %s, y el %s de los predios a más de uno. "+
			"Una epidemia puede crecer donde muchos predios cercanos superan 1.",
		two(all.r), b.Percent(all.aboveOne), two(all.rOnAlert), b.Percent(all.aboveOneWhenAlert))
	t := &page.Table{TextColumns: 1, Head: []string{
		b.Say("Head", "Cabezas"), b.Say("Farms", "Predios"), b.Say("As the first farm", "Como primer predio"),
		b.Say("By distance", "Por distancia"), b.Say("By trade", "Por comercio"),
	}}
	if all.visitors > 0 {
		t.Head = append(t.Head, b.Say("By visitors", "Por visitantes"))
	}
	t.Head = append(t.Head, b.Say("Farms above 1", "Predios sobre 1"), b.Say("With control", "Con control"),
		b.Say("Above 1 with control", "Sobre 1 con control"))
	for _, c := range classes {
		row := []string{b.herdClassName(c), b.Number(c.farms), two(c.r), two(c.distance), two(c.trade)}
		if all.visitors > 0 {
			row = append(row, two(c.visitors))
		}
		t.Rows = append(t.Rows, append(row, b.Percent(c.aboveOne), two(c.rOnAlert), b.Percent(c.aboveOneWhenAlert)))
	}
	b.Put(page.Block{Table: t, Title: b.Say("Farms infected by one farm, by the size of its herd",
		"Predios contagiados por un predio, según el tamaño de su hato")})
	b.Note("These means are computed, not simulated, and take every other farm as not yet infected.",
		"Estas medias se calculan, no se simulan, y suponen que ningún otro predio se ha infectado aún.")
}

func (b *builder) herdClassName(c herdClass) string {
	if largest, bounded := largestOfClass[c.smallest]; bounded {
		return b.Say("%d to %d", "%d a %d", c.smallest, largest)
	}
	if c.smallest == 0 {
		return b.Say("All", "Todos")
	}
	return b.Say("Over %d", "Más de %d", c.smallest-1)
}
