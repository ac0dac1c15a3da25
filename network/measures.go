package network

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// Measures give each holding's place in a network, in the order of the holdings. One that was not computed is nil.
type Measures struct {
	Links               int
	InDegree, OutDegree []int32
	Weak, Strong        Components
	// BetweennessError is a standard error: 0 when exact, NaN where the sample says nothing.
	Betweenness, BetweennessError []float64
	// Closeness is NaN for a holding with no path in that direction.
	InCloseness, OutCloseness   []float64
	IngoingChain, OutgoingChain []int64
	// The chains' window, in days since 1970-01-01, both included.
	ChainFirstDay, ChainLastDay int32
	// A method is "exact", or starts with "sampled" or "not computed" and says more.
	BetweennessMethod, ClosenessMethod, ChainsMethod string
	// Sampled says that Betweenness is an estimate.
	Sampled bool
	Issues  []ingest.Issue
}

const (
	methodExact    = "exact"
	methodUnwanted = "not computed: it is not among the measures of [network]"
	methodTooLarge = "not computed: the network is too large; exact = true in [network] computes it, however long it takes"

	// A network whose senders times links are at most this is measured exactly, whatever its shape.
	alwaysExactSize = 4e9
	// Each is about a second on two cores. Those of closeness and chains are for each direction.
	betweennessBudget, closenessBudget, chainsBudget budget = 60e6, 40e6, 40e6
)

// measuring is the state of one call of Measure.
type measuring struct {
	*Measures
	network *Network
	spec    *ingest.NetworkSpec
	links   adjacency
	senders []int32
	workers int
}

// Measure computes what spec asks for. The results do not depend on the number of workers.
func Measure(ctx context.Context, n *Network, spec *ingest.NetworkSpec, seed uint64, workers int) (*Measures, error) {
	links := linksOf(n)
	m := measuring{
		Measures: &Measures{Links: len(links.items), BetweennessMethod: methodUnwanted, ClosenessMethod: methodUnwanted, ChainsMethod: methodUnwanted},
		network:  n, spec: spec, links: links, senders: links.sources(), workers: workers,
	}
	if err := m.setWindow(); err != nil {
		return nil, err
	}
	var group sync.WaitGroup
	group.Go(func() { m.Strong = strongComponents(links) })
	m.InDegree, m.OutDegree = links.degrees()
	m.Weak = weakComponents(links)
	m.noteDeadEnds()
	group.Wait()
	err := ctx.Err()
	if err == nil && slices.Contains(spec.Measures, "betweenness") {
		err = m.betweenness(ctx, seed)
	}
	if err == nil && slices.Contains(spec.Measures, "closeness") {
		err = m.closeness(ctx)
	}
	if err == nil && slices.Contains(spec.Measures, "chains") {
		err = m.chains(ctx)
	}
	if err != nil {
		return nil, err
	}
	return m.Measures, nil
}

func (m *measuring) note(problem, action string) {
	m.Issues = append(m.Issues, ingest.Issue{File: "[network]", Problem: problem, Action: action})
}

func (m *measuring) limit(usual budget) budget {
	if m.spec.Exact || float64(len(m.senders))*float64(m.Links) <= alwaysExactSize {
		return unlimited
	}
	return usual
}

// setWindow closes the window's open ends at the first and last shipments.
func (m *measuring) setWindow() (err error) {
	first, last, err := m.spec.ChainWindow()
	if shipments := m.network.Shipments; len(shipments) > 0 {
		if m.spec.ChainStart == "" {
			first = min(shipments[0].Day, last)
		}
		if m.spec.ChainEnd == "" {
			last = max(shipments[len(shipments)-1].Day, first)
		}
		m.ChainFirstDay, m.ChainLastDay = first, last
	}
	return err
}

func (m *measuring) noteDeadEnds() {
	dead, ignored := deadEnds(m.network), 0
	for i := range m.network.Shipments {
		if dead[m.network.Shipments[i].Origin] {
			ignored++
		}
	}
	if ignored > 0 {
		m.note(fmt.Sprintf("shipments that leave a slaughterhouse: %d", ignored), "left out of the measures, as a slaughterhouse is a dead end")
	}
}

func (m *measuring) betweenness(ctx context.Context, seed uint64) error {
	sources, limit := slices.Clone(m.senders), m.limit(betweennessBudget)
	random.New(seed, "betweenness").Rand().Shuffle(len(sources), func(i, j int) { sources[i], sources[j] = sources[j], sources[i] })
	if size := m.spec.SampleSize; size != nil {
		sources, limit = sources[:min(*size, len(sources))], unlimited
	}
	// The seed must not change the last digits of an exact sum.
	if limit == unlimited && len(sources) == len(m.senders) {
		sources = m.senders
	}
	sums, err := sumDependencies(ctx, m.workers, limit, m.links, sources)
	if err != nil {
		return err
	}
	if sums.sources < min(fewestSources, len(sources)) {
		m.BetweennessMethod = "not computed: the network is too large; sample_size = 1000 in [network] estimates it"
		m.note("betweenness is "+m.BetweennessMethod, "left empty (NULL), which does not mean 0")
		return nil
	}
	m.BetweennessMethod, m.Sampled = methodExact, sums.sources < len(m.senders)
	m.Betweenness, m.BetweennessError = make([]float64, len(sums.sums)), make([]float64, len(sums.sums))
	for i := range m.Betweenness {
		m.Betweenness[i], m.BetweennessError[i] = sums.estimate(i, len(m.senders))
		if m.Sampled && m.Betweenness[i] == 0 && m.InDegree[i] > 0 && m.OutDegree[i] > 0 {
			m.BetweennessError[i] = math.NaN()
		}
	}
	if m.Sampled {
		top := slices.Index(m.Betweenness, slices.Max(m.Betweenness))
		m.BetweennessMethod = fmt.Sprintf("sampled from %d of %d senders", sums.sources, len(m.senders))
		action := "estimated, with standard errors in betweenness_se"
		if m.Betweenness[top] > 0 {
			action += fmt.Sprintf(" (%.0f%% of the highest value)", 100*m.BetweennessError[top]/m.Betweenness[top])
		}
		m.note("betweenness is "+m.BetweennessMethod, action+"; a larger sample_size narrows them")
	}
	return nil
}

func (m *measuring) closeness(ctx context.Context) (err error) {
	var in, out []float64
	// Every word of sources in a strong component visits all of it.
	limit, core := m.limit(closenessBudget), float64(m.Strong.Largest())
	if core*core/wordSources <= float64(limit) {
		in, err = inCloseness(ctx, m.workers, limit, m.links)
	}
	if in != nil && err == nil {
		out, err = inCloseness(ctx, m.workers, limit, m.links.reversed())
	}
	if out == nil {
		m.ClosenessMethod = methodTooLarge
		m.note("closeness is "+methodTooLarge, "left empty (NULL), which here does not mean that no holding is reached")
		return err
	}
	m.InCloseness, m.OutCloseness, m.ClosenessMethod = in, out, methodExact
	return err
}

func (m *measuring) chains(ctx context.Context) error {
	hops, limit := hopsBetween(m.network, m.ChainFirstDay, m.ChainLastDay), m.limit(chainsBudget)
	if len(hops) == 0 && len(m.network.Shipments) > 0 {
		m.note("no shipment lies between chain_start and chain_end", "every contact chain is 0")
	}
	var out []int64
	in, err := ingoingChains(ctx, m.workers, limit, m.links.holdings(), hops)
	if in != nil && err == nil {
		reverseTime(hops)
		out, err = ingoingChains(ctx, m.workers, limit, m.links.holdings(), hops)
	}
	if out == nil {
		m.ChainsMethod = methodTooLarge + ", and a shorter window (chain_start, chain_end) is quicker"
		m.note("the size of contact chains is "+m.ChainsMethod, "left empty (NULL), which does not mean 0")
		return err
	}
	m.IngoingChain, m.OutgoingChain, m.ChainsMethod = in, out, methodExact
	return err
}
