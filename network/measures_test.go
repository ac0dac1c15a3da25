package network

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/hato-epi/hato/ingest"
)

var allMeasures = []string{"betweenness", "closeness", "chains"}

func randomTrade(seed uint64, holdings, shipments, days int) *Network {
	r := rand.New(rand.NewPCG(seed, 1))
	n := &Network{Holdings: make([]Holding, holdings), Shipments: make([]Shipment, shipments)}
	for i := range n.Shipments {
		from := r.IntN(holdings)
		n.Shipments[i] = Shipment{Day: int32(i * days / shipments), Origin: int32(from), Destination: int32((from + 1 + r.IntN(holdings-1)) % holdings)}
	}
	return n
}

func measured(t testing.TB, n *Network, spec ingest.NetworkSpec, seed uint64, workers int) *Measures {
	t.Helper()
	m, err := Measure(t.Context(), n, &spec, seed, workers)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// shortestWalks counts walks of growing length: the first to arrive are the shortest paths.
func shortestWalks(size int, links map[[2]int32]bool, source int) (distance, paths []float64) {
	distance, paths = slices.Repeat([]float64{math.Inf(1)}, size), make([]float64, size)
	walks := make([]float64, size)
	walks[source] = 1
	for length, grew := 0.0, true; grew; length++ {
		grew = false
		for v, count := range walks {
			if count > 0 && paths[v] == 0 {
				distance[v], paths[v], grew = length, count, true
			}
		}
		longer := make([]float64, size)
		for l := range links {
			longer[l[1]] += walks[l[0]]
		}
		walks = longer
	}
	return distance, paths
}

func reachedInTime(n *Network, source, firstDay, lastDay int32) map[int32]int32 {
	arrival := map[int32]int32{source: firstDay}
	for changed := true; changed; {
		changed = false
		for _, s := range n.Shipments {
			since, ready := arrival[s.Origin]
			known, reached := arrival[s.Destination]
			if ready && since <= s.Day && s.Day <= lastDay && n.Holdings[s.Origin].Role != Slaughterhouse && (!reached || s.Day < known) {
				arrival[s.Destination], changed = s.Day, true
			}
		}
	}
	delete(arrival, source)
	return arrival
}

func TestMeasuresEqualBruteForce(t *testing.T) {
	for seed := range 45 {
		size := 2 + 2*seed
		n := randomTrade(uint64(seed), size, size*(1+seed%3), 1+seed%7)
		n.Holdings[0].Role = Slaughterhouse
		spec, first, last := ingest.NetworkSpec{Measures: allMeasures}, int32(0), int32(9)
		if seed%2 == 1 {
			spec.ChainStart, spec.ChainEnd, first, last = "1970-01-02", "1970-01-04", 1, 3
		}
		m := measured(t, n, spec, 1, 3)
		links, undirected := map[[2]int32]bool{}, map[[2]int32]bool{}
		for _, s := range n.Shipments {
			if s.Origin != 0 {
				links[[2]int32{s.Origin, s.Destination}] = true
				undirected[[2]int32{s.Origin, s.Destination}], undirected[[2]int32{s.Destination, s.Origin}] = true, true
			}
		}
		d, paths, chains := make([][]float64, size), make([][]float64, size), make([]map[int32]int32, size)
		for v := range size {
			d[v], paths[v] = shortestWalks(size, links, v)
			chains[v] = reachedInTime(n, int32(v), first, last)
		}
		for v := range size {
			want := map[string]float64{"outgoing": float64(len(chains[v]))}
			add := func(name string, when bool, amount float64) {
				if when {
					want[name] += amount
				}
			}
			_, joined := shortestWalks(size, undirected, v)
			for s := range size {
				_, chained := chains[s][int32(v)]
				add("ingoing", chained, 1)
				add("in", d[s][v] == 1, 1)
				add("out", d[v][s] == 1, 1)
				add("to", paths[s][v] > 0, d[s][v])
				add("from", paths[v][s] > 0, d[v][s])
				add("weak", joined[s] > 0, 1)
				add("strong", paths[s][v]*paths[v][s] > 0, 1)
				for e := range size {
					add("between", s != v && e != v && paths[s][e] > 0 && d[s][v]+d[v][e] == d[s][e], paths[s][v]*paths[v][e]/paths[s][e])
				}
			}
			for name, got := range map[string]float64{
				"in": float64(m.InDegree[v]), "out": float64(m.OutDegree[v]), "between": m.Betweenness[v],
				"to": 1 / m.InCloseness[v], "from": 1 / m.OutCloseness[v], "ingoing": float64(m.IngoingChain[v]), "outgoing": float64(m.OutgoingChain[v]),
				"weak": float64(m.Weak.Sizes[m.Weak.Of[v]]), "strong": float64(m.Strong.Sizes[m.Strong.Of[v]]),
			} {
				if noPaths := (name == "to" || name == "from") && want[name] == 0; noPaths != math.IsNaN(got) || math.Abs(got-want[name]) > 1e-9 {
					t.Fatalf("seed %d, holding %d: %s is %v, want %v", seed, v, name, got, want[name])
				}
			}
		}
	}
}

func TestSampledBetweennessIsUnbiasedAndStatesItsError(t *testing.T) {
	const samples = 100
	n, spec := randomTrade(1, 300, 900, 9), ingest.NetworkSpec{Measures: allMeasures[:1]}
	exact := measured(t, n, spec, 1, 1).Betweenness
	spec.SampleSize = new(100)
	var bias, total, squaredErrors, statedVariance float64
	for seed := range uint64(samples) {
		m := measured(t, n, spec, seed, 1)
		for v, want := range exact {
			miss := m.Betweenness[v] - want
			bias, total, squaredErrors = bias+miss, total+want, squaredErrors+miss*miss
			if se := m.BetweennessError[v]; !math.IsNaN(se) {
				statedVariance += se * se
			}
		}
	}
	if math.Abs(bias/total) > 0.01 || math.Abs(statedVariance/squaredErrors-1) > 0.1 {
		t.Errorf("bias %v; stated over real variance %v", bias/total, statedVariance/squaredErrors)
	}
}

func TestBudgetsIgnoreTheNumberOfWorkers(t *testing.T) {
	n, spec := randomTrade(2, 40_000, 160_000, 2), ingest.NetworkSpec{Measures: allMeasures}
	one, many := measured(t, n, spec, 1, 1), measured(t, n, spec, 1, 3)
	if !one.Sampled || one.InCloseness != nil || one.IngoingChain != nil || len(one.Issues) != 3 {
		t.Errorf("past the budgets, got %v", one.Issues)
	}
	if fmt.Sprint(*one) != fmt.Sprint(*many) {
		t.Error("the workers changed the measures")
	}
}

func TestMeasureStopsWhenCancelledAndTakesAnEmptyNetwork(t *testing.T) {
	spec := ingest.NetworkSpec{Measures: allMeasures, Exact: true}
	if m := measured(t, &Network{}, spec, 1, 2); len(m.Issues) > 0 {
		t.Error(m.Issues)
	}
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := Measure(ctx, randomTrade(1, 100_000, 400_000, 9), &spec, 1, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkMeasuresOfTenMillionShipments(b *testing.B) {
	n, workers := randomTrade(1, 1_000_000, 10_000_000, 365), runtime.GOMAXPROCS(0)
	links, hops := linksOf(n), hopsBetween(n, 0, 365)
	departures := newAdjacency(len(n.Holdings), len(hops), func(i int) (int32, int32) { return hops[i].from, int32(i) })
	word := links.sources()[:wordSources]
	sweep := chainSweep{hops: hops, departures: departures, reachedBy: make([]uint64, len(n.Holdings)), due: make([]uint64, len(hops)/64+1)}
	paths := pathSearch{links: links, distances: make([]int32, len(n.Holdings)), weights: make([]float64, len(n.Holdings))}
	for name, work := range map[string]func(){
		"degrees and components": func() { measured(b, n, ingest.NetworkSpec{}, 1, workers) },
		"defaults":               func() { measured(b, n, ingest.NetworkSpec{Measures: allMeasures}, 1, workers) },
		"chains over 30 days": func() {
			measured(b, n, ingest.NetworkSpec{Measures: allMeasures[2:], ChainEnd: "1970-01-30"}, 1, workers)
		},
		"betweenness of 1": func() { paths.found = paths.found[:0]; paths.from(word[0]) },
		"closeness of 64":  func() { distanceSearch(links)(word, math.Inf(1), nil) },
		"chains of 64":     func() { sweep.search(word, math.Inf(1), nil) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
		})
	}
}
