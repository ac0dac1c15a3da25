package draft

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/register"
)

const (
	originWords      vocabulary = "origin* origen origem orig from source src sender remitente procedencia"
	destinationWords vocabulary = "destin* dest to target receiver"
	dateWords        vocabulary = "date fecha data day dia t dt datum emision emissao"
	purposeWords     vocabulary = "purpose finalidad* motivo reason event evento objeto"
	vehicleWords     vocabulary = "vehicle vehiculo veiculo placa plate patente truck"
)

func isCertificates(s *sheet) bool {
	origin := s.find(originWords)
	return origin >= 0 && s.find(destinationWords, origin) >= 0 && s.find(dateWords+" month mes") >= 0
}

// An end is the column of origins or of destinations, with the share of its rows that name a farm or an area.
type end struct {
	column int
	share  float64
	area   *join
}

// findEnd prefers, among the columns so named, the one that joins the register, then the boundaries, then the most varied.
func findEnd(s *sheet, among vocabulary, known map[string]int32, areas *boundaries) (found end) {
	merit := -1.0
	for c, heading := range s.header {
		if !among.in(heading) || dateWords.in(heading) {
			continue
		}
		next, cells := end{column: c}, s.column(c)
		for _, cell := range cells {
			if _, isFarm := known[joinKey(cell)]; isFarm {
				next.share += 1 / float64(len(cells))
			}
		}
		if areas != nil && next.share < 0.5 && !farmWords.in(heading) {
			next.area = areas.joinColumn(s, c)
		}
		variety := float64(len(distinct(cells))) / float64(len(cells))
		if m := 4*next.share + point(next.area != nil) + variety; m > merit {
			found, merit = next, m
		}
	}
	return found
}

func (d *drafter) writeMovements(s *sheet, farms *ingest.Register, areas *boundaries) {
	d.start("[[movements]]", s.file, "movements")
	d.writeFormat(s, "it has origins, destinations and dates")
	known := map[string]int32{}
	if farms != nil {
		for i, id := range farms.IDs {
			known[joinKey(id)] = farms.Animals[i]
		}
	}
	origin, destination := findEnd(s, originWords, known, areas), findEnd(s, destinationWords, known, areas)
	for i, e := range []end{origin, destination} {
		name := []string{"origin", "destination"}[i]
		switch {
		case e.area != nil:
			d.guess(name, s.quoted(e.column), "%d of its %d values are in %s of the boundaries", e.area.matched, e.area.labels, e.area.property.name)
			d.set(name+"_level", quote("area"), "")
		case farms != nil:
			d.guess(name, s.quoted(e.column), "by its name; %.0f%% of its rows name a farm of the register", 100*e.share)
		default:
			d.guess(name, s.quoted(e.column), "by its name")
		}
	}
	if j := cmp.Or(origin.area, destination.area); j != nil && j.property != areas.code {
		d.set("join_to", quote(areas.joinTo(j.property)), "")
	}
	taken := []int{origin.column, destination.column}
	byName := func(key string, among vocabulary) int {
		c := s.find(among, taken...)
		if c >= 0 {
			taken = append(taken, c)
			d.guess(key, s.quoted(c), "by its name; it holds %s", cmp.Or(s.column(c)...))
		}
		return c
	}
	if byName("date", dateWords) < 0 {
		byName("month", "month mes")
		byName("year", yearWords)
	}
	d.writeLoads(s, taken)
	byName("vehicle", vehicleWords)
	if purpose := byName("purpose", purposeWords); purpose >= 0 && s.isNumeric(purpose) {
		d.writePurposeCodes(s, purpose, origin.column, destination.column, known)
	}
}

func (d *drafter) writeLoads(s *sheet, taken []int) {
	var counts []string
	foundSpecies := false
	for c, heading := range s.header {
		if slices.Contains(taken, c) {
			continue
		}
		if s.isNumeric(c) && isPlainCount(heading) {
			counts = append(counts, s.nameOf(c))
		}
		spellings := map[string][]string{}
		values := distinct(s.column(c))
		for _, value := range values[:min(len(values), 50)] {
			spellings[register.SpeciesIn(value)] = append(spellings[register.SpeciesIn(value)], value)
		}
		if 2*len(spellings[""]) >= len(values) || len(values) > 50 || foundSpecies {
			continue
		}
		foundSpecies = true
		d.guess("species", s.quoted(c), "its values name species")
		for _, name := range slices.Sorted(maps.Keys(spellings)) {
			if name != "" {
				d.set("species_names."+key(name), list(spellings[name]), "")
			}
		}
	}
	switch len(counts) {
	case 0:
		d.comment("GUESS: no column counts the head, so each row is one animal. If one does, name it: animals = \"...\"")
	case 1:
		d.guess("animals", quote(counts[0]), "by its name")
	default:
		d.ask("animals", "Which column holds the head of each shipment? It could be: %s.", some(counts))
	}
}

// writePurposeCodes tells from the rows what numbered purposes mean. The reader knows only words.
func (d *drafter) writePurposeCodes(s *sheet, purpose, origin, destination int, known map[string]int32) {
	purposes, from, to := s.column(purpose), s.column(origin), s.column(destination)
	moves, sends, rows, deadEnds := map[string]bool{}, map[string]bool{}, map[string]int{}, map[string]int{}
	for i, farm := range from {
		sends[farm] = sends[farm] || farm != to[i] && farm != ""
	}
	for i, code := range purposes {
		moves[code] = moves[code] || from[i] != to[i] && from[i] != ""
		if rows[code]++; !sends[to[i]] && known[joinKey(to[i])] == 0 {
			deadEnds[code]++
		}
	}
	codes := distinct(purposes)
	stays := slices.DeleteFunc(slices.Clone(codes), func(code string) bool { return moves[code] })
	ends := slices.DeleteFunc(slices.Clone(codes), func(code string) bool { return !moves[code] || 10*deadEnds[code] < 9*rows[code] })
	if len(stays) > 0 {
		d.guess("skip_purposes", list(stays), "these rows never leave their farm, as births and deaths do not")
	}
	if len(ends) > 0 && len(ends)+len(stays) < len(codes) && len(known) > 0 {
		d.guess("slaughter_purposes", list(ends), "nine in ten of these rows, or more, end where no animals are kept or sent on")
		return
	}
	trade := "the purposes " + some(slices.DeleteFunc(codes, func(code string) bool { return !moves[code] })) + " are trade between farms"
	d.findings = append(d.findings, s.file+": assumed: "+trade+"; slaughter_purposes and market_purposes say otherwise")
	d.comment("ASSUMED: %s. The file does not say what they mean. List any that are for slaughter or markets:", trade)
	d.comment(`slaughter_purposes = ["..."]`)
}
