package network

import (
	"cmp"
	"encoding/csv"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/hato-epi/hato/internal/testenv"
)

// traceByWalking follows every chain that repeats no shipment, and keeps the fewest steps to each shipment.
func traceByWalking(n *Network, traced, first, last int32, ingoing bool) map[Contact]bool {
	fewest, used := map[Shipment]int32{}, map[Shipment]bool{}
	var walk func(at, since, until, steps int32)
	walk = func(at, since, until, steps int32) {
		for _, s := range n.Shipments {
			near, far, nextSince, nextUntil := s.Origin, s.Destination, s.Day, until
			if ingoing {
				near, far, nextSince, nextUntil = far, near, since, s.Day
			}
			if used[s] || near != at || far == traced || s.Day < since || s.Day > until || n.Holdings[s.Origin].Role == Slaughterhouse {
				continue
			}
			fewest[s], used[s] = min(steps, cmp.Or(fewest[s], steps)), true
			walk(far, nextSince, nextUntil, steps+1)
			used[s] = false
		}
	}
	walk(traced, first, last, 1)
	contacts := map[Contact]bool{}
	for s, steps := range fewest {
		contacts[Contact{s, ingoing, steps}] = true
	}
	return contacts
}

func TestTraceEqualsWalkingEveryChain(t *testing.T) {
	random, longest := rand.New(rand.NewPCG(1, 2)), int32(0)
	for range 1500 {
		n := &Network{Holdings: make([]Holding, 7)}
		n.Holdings[0].Role, n.Holdings[1].Role = Slaughterhouse, Market
		for i := range int32(18) {
			origin := random.Int32N(7)
			n.Shipments = append(n.Shipments, Shipment{Day: i / 3, Origin: origin, Destination: (origin + 1 + random.Int32N(6)) % 7, Animals: i})
		}
		traced, first, last := random.Int32N(7), random.Int32N(4)-1, 2+random.Int32N(5)
		want := traceByWalking(n, traced, first, last, true)
		maps.Copy(want, traceByWalking(n, traced, first, last, false))
		got := Trace(n, traced, first, last)
		for _, contact := range got {
			if !want[contact] {
				t.Fatalf("holding %d, days %d to %d, of %v: wrong contact %+v", traced, first, last, n.Shipments, contact)
			}
			delete(want, contact)
			longest = max(longest, contact.Steps)
		}
		if len(want) > 0 {
			t.Fatalf("holding %d, days %d to %d, of %v: missed %v", traced, first, last, n.Shipments, want)
		}
	}
	if longest < 5 {
		t.Errorf("the longest chain tried has only %d steps", longest)
	}
}

func tracedRows(t *testing.T, name string) [][]string {
	file, err := os.Open(testenv.Shared(t, "data/cattle-transfers/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func TestTraceEqualsEpiContactTrace(t *testing.T) {
	expected, index := tracedRows(t, "expected-measures.csv"), map[string]int32{}
	for i, row := range expected {
		index[row[0]] = int32(i)
	}
	n, seen := &Network{Holdings: make([]Holding, len(expected))}, map[Shipment]bool{}
	for _, row := range tracedRows(t, "transfers.csv") {
		date, err := time.Parse(time.DateOnly, row[2])
		if err != nil {
			t.Fatal(err)
		}
		if s := (Shipment{Day: int32(date.Unix() / 86400), Origin: index[row[0]], Destination: index[row[1]]}); !seen[s] {
			seen[s], n.Shipments = true, append(n.Shipments, s)
		}
	}
	n.Shipments = byDay(n.Shipments)
	for i, row := range expected {
		partners := map[bool]map[int32]bool{true: {}, false: {}}
		for _, contact := range Trace(n, int32(i), 0, 20_000) {
			partners[contact.Ingoing][contact.Partner()] = true
		}
		if got := []string{strconv.Itoa(len(partners[true])), strconv.Itoa(len(partners[false]))}; !slices.Equal(got, row[6:8]) {
			t.Fatalf("holding %s: chains in and out of %v, want %v", row[0], got, row[6:8])
		}
	}
}

func BenchmarkTrace(b *testing.B) {
	const holdings, shipments = 1_000_000, 10_000_000
	random := rand.New(rand.NewPCG(1, 2))
	n := &Network{Holdings: make([]Holding, holdings), Shipments: make([]Shipment, shipments)}
	for i := range n.Shipments {
		n.Shipments[i] = Shipment{Day: int32(i * 365 / shipments), Origin: random.Int32N(holdings), Destination: random.Int32N(holdings)}
	}
	for b.Loop() {
		Trace(n, 0, 0, 365)
	}
}
