package network

import (
	"maps"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

// districts makes an area of each village, and a sixth without farms.
func districts(farms int) (*population.Population, *ingest.Areas, *ingest.Certificates) {
	p, areas := villages(farms, 10), &ingest.Areas{}
	for i := range p.Farms {
		p.Farms[i].Area = int32(i % 5)
	}
	records := &ingest.Certificates{
		Species: []string{"", "Cattle", "pigs", "goats"}, Owners: []string{"", "a", "b", "c"},
		Drivers: []string{""}, Purposes: []string{""}, Vehicles: []string{""}, Files: []string{"flows.csv"},
	}
	for i := range 6 {
		areas.List = append(areas.List, ingest.Area{Code: strconv.Itoa(i)})
		records.Holdings, records.Kinds = append(records.Holdings, strconv.Itoa(i)), append(records.Kinds, ingest.AreaHolding)
	}
	return p, areas, records
}

func TestAssignmentKeepsFlowsAndOwners(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		farms, areas, records := districts(90)
		for i, herd := range farms.Herds {
			if herd.Farm < 15 && herd.Species == 0 { // each area gets a mixed farm fit for any owner
				farms.Herds[i].Animals += 30
			}
		}
		type flow struct{ from, to, month, species int32 }
		want, got := map[flow]int32{}, map[flow]int32{}
		between := func(low, high int32) int32 { return rapid.Int32Range(low, high).Draw(t, "") }
		for range between(1, 40) {
			c := ingest.Certificate{
				Origin: between(0, 4), Destination: between(0, 4), Day: 30 * between(0, 3), Species: uint16(between(1, 2)),
				Animals: between(1, 30), Owner: between(0, 3), Shipments: 1,
			}
			if between(0, 2) == 0 {
				c.MoreDays, c.Shipments = 29, between(0, 5)
			}
			records.List = append(records.List, c)
			want[flow{c.Origin, c.Destination, c.Day / 30, int32(c.Species)}] += c.Animals
		}
		out, assigned, _, err := assignAreas(records, farms, areas, rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		head, farmOf := heads(farms), map[ownerInArea]int{}
		for i, c := range out.List {
			from, _ := strconv.Atoi(out.Holdings[c.Origin])
			to, _ := strconv.Atoi(out.Holdings[c.Destination])
			got[flow{int32(from % 5), int32(to % 5), c.Day / 30, int32(c.Species)}] += c.Animals
			if !assigned[i] || from == to || c.Animals < 1 || head[from][c.Species-1] < float64(c.Animals) || head[to][c.Species-1] == 0 {
				t.Fatalf("%+v goes from %v to %v", c, head[from], head[to])
			}
			key := ownerInArea{c.Owner, int32(from % 5)}
			if before, seen := farmOf[key]; seen && before != from && c.Owner > 0 {
				t.Fatalf("owner %d has farms %d and %d", c.Owner, before, from)
			}
			farmOf[key] = from
		}
		if !maps.Equal(got, want) {
			t.Fatalf("flows are %v, want %v", got, want)
		}
	})
}

func TestOwnersGetFarmsOfTheirOwn(t *testing.T) {
	farms, areas, records := districts(15)
	for owner := range int32(3) {
		records.List = append(records.List, ingest.Certificate{Destination: 1, Species: 1, Animals: 1, Shipments: 1, Owner: owner + 1})
	}
	out, _, _, _ := assignAreas(records, farms, areas, 1)
	if l := out.List; l[0].Origin == l[1].Origin || l[1].Origin == l[2].Origin || l[0].Origin == l[2].Origin {
		t.Errorf("three owners share three farms as %+v", l)
	}
}

func TestAssignmentSaysWhereFarmsFallShort(t *testing.T) {
	for want, c := range map[string]ingest.Certificate{
		"as large as the shipment":     {Destination: 1, Species: 1, Animals: 9000, Shipments: 1},
		`too few farms that keep "goa`: {Destination: 1, Species: 3, Animals: 2, Shipments: 1, Owner: 1},
		`area "5" has too few farms`:   {Origin: 5, Species: 1, Animals: 2, Owner: 1},
		"more shipments than animals":  {Destination: 1, Animals: 2, Shipments: 3, MoreDays: 30},
	} {
		farms, areas, records := districts(20)
		records.List = []ingest.Certificate{c}
		out, _, issues, err := assignAreas(records, farms, areas, 1)
		head, said := int32(0), ""
		for _, shipment := range out.List {
			head += shipment.Animals
		}
		for _, issue := range issues {
			said += issue.Problem + "\n"
		}
		if err != nil || head != c.Animals || !strings.Contains(said, want) {
			t.Errorf("want %d head and %q; got %d, %v and\n%s", c.Animals, want, head, err, said)
		}
	}
}
