package pipeline

import (
	"fmt"
	"io"

	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/population"
)

// describeInputs prints the totals that a user can compare with the publisher's own.
func (s *session) describeInputs(w io.Writer) error {
	areas, err := theAreas.get(s)
	if err != nil {
		return err
	}
	if areas != nil {
		fmt.Fprintf(w, "Boundaries: %s\n", words.Count(len(areas.List), "area", "areas"))
	}
	farms, err := thePopulation.get(s)
	if err != nil {
		return err
	}
	if farms != nil {
		describeFarms(w, farms)
	}
	movements, err := theNetwork.get(s)
	switch {
	case err != nil || movements == nil:
	case farms == nil || len(movements.Shipments) == 0:
		fmt.Fprintf(w, "Movements: %s\n", words.Count(len(movements.Shipments), "shipment", "shipments"))
	case movements.Shipments[0].Generated:
		fmt.Fprintf(w, "Movements: %s, generated\n", words.Count(len(movements.Shipments), "shipment", "shipments"))
	default:
		fmt.Fprintf(w, "Movements: %s\n", describeJoined(joinedShipments(movements), len(movements.Shipments)))
	}
	return err
}

func describeFarms(w io.Writer, p *population.Population) {
	const mostSpeciesShown = 20
	type total struct {
		farms int
		head  int64
	}
	bySpecies, counted := make([]total, len(p.Species)), make([]int32, len(p.Species))
	var head int64
	for _, herd := range p.Herds {
		t := &bySpecies[herd.Species]
		t.head, head = t.head+int64(herd.Animals), head+int64(herd.Animals)
		if counted[herd.Species] != herd.Farm+1 { // a farm has a herd for each category
			counted[herd.Species] = herd.Farm + 1
			t.farms++
		}
	}
	fmt.Fprint(w, words.Sprintf("Population: %s, %d head\n", words.Count(len(p.Farms), "farm", "farms"), head))
	for i, t := range bySpecies {
		if i == mostSpeciesShown {
			fmt.Fprintf(w, "  and %d more species or types\n", len(bySpecies)-i)
			break
		}
		fmt.Fprint(w, words.Sprintf("  %s: %s, %d head\n", p.Species[i], words.Count(t.farms, "farm", "farms"), t.head))
	}
	var infected []string
	for _, initial := range p.Initial {
		if initial.State.Infected() {
			infected = append(infected, p.Farms[initial.Farm].ID)
		}
	}
	if len(infected) > 0 {
		fmt.Fprintf(w, "  %s infected: %s\n", words.Count(len(infected), "farm starts", "farms start"), firstFew(infected))
	}
	if others := len(p.Initial) - len(infected); others > 0 {
		fmt.Fprintf(w, "  %s immune, destroyed or dead\n", words.Count(others, "farm starts", "farms start"))
	}
}
