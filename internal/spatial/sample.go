package spatial

import (
	"math"

	"github.com/hato-epi/hato/internal/random"
)

// A Kernel gives the probability that a source reaches each point.
type Kernel interface {
	// Probability is the chance of reaching p, which lies km away.
	Probability(p *Point, km float64) float64
	// Bound returns h such that Probability(p) ≤ 1 − exp(−h × p.Weight) for every p at least km away.
	// It must not rise with distance, and may be infinite.
	Bound(km float64) float64
}

// A Sampler picks each point independently with its kernel's probability. It holds scratch space for one goroutine.
//
// Picture a Poisson process of rate 1 along a line on which each box takes up bound × weight. A box in which no
// arrival falls is passed in one step. One that holds an arrival is split into its children, whose tighter bounds
// leave some of its stretch unused. A point whose stretch holds an arrival is accepted with probability / bound
// (Sellman et al. 2018). The result is exact, and the cost follows the hits, not the points.
type Sampler struct {
	tree   *Tree
	kernel Kernel
	x, y   float64
	stream random.Stream
	gap    float64 // to the next arrival
	draws  int
	hits   []int32
}

// Sample returns the ids that a source at x, y reaches. They are valid until the next call.
func (s *Sampler) Sample(tree *Tree, x, y float64, kernel Kernel, stream random.Stream) []int32 {
	if stream.IsFixed() {
		return s.SampleEachPair(tree, x, y, kernel, stream)
	}
	s.tree, s.kernel, s.x, s.y, s.stream, s.hits = tree, kernel, x, y, stream, s.hits[:0]
	if len(tree.nodes) > 0 {
		s.drawGap()
		s.visit(0)
	}
	return s.hits
}

// SampleEachPair is Sample with one draw for every point.
func (s *Sampler) SampleEachPair(tree *Tree, x, y float64, kernel Kernel, stream random.Stream) []int32 {
	s.hits = s.hits[:0]
	for i := range tree.points {
		p := &tree.points[i]
		if stream.Chance(kernel.Probability(p, math.Sqrt(p.squaredTo(x, y)))) {
			s.hits = append(s.hits, p.ID)
		}
	}
	return s.hits
}

func (s *Sampler) drawGap() {
	s.gap = s.stream.Exp()
	s.draws++
}

func (s *Sampler) visit(i int32) {
	n := &s.tree.nodes[i]
	if n.weight == 0 {
		return
	}
	bound := s.kernel.Bound(math.Sqrt(n.nearestSquared(s.x, s.y)))
	if length := bound * n.weight; length <= s.gap {
		s.gap -= length
		return
	}
	draws := s.draws
	if n.right == 0 {
		s.visitPoints(s.tree.points[n.first:n.end], bound, bound*n.weight > 1)
	} else {
		s.visit(i + 1)
		s.visit(n.right)
	}
	if s.draws == draws { // the arrival fell in the unused stretch
		s.drawGap()
	}
}

// visitPoints gives each point its own bound if the box's is loose, as it is next to the source.
func (s *Sampler) visitPoints(points []Point, bound float64, loose bool) {
	for i := range points {
		p := &points[i]
		if p.Weight == 0 {
			continue
		}
		if loose {
			bound = s.kernel.Bound(math.Sqrt(p.squaredTo(s.x, s.y)))
		}
		length := bound * float64(p.Weight)
		if length <= s.gap {
			s.gap -= length
			continue
		}
		// Given an arrival, 1 − exp(−gap) is uniform below 1 − exp(−length): it serves as the accepting draw.
		probability := s.kernel.Probability(p, math.Sqrt(p.squaredTo(s.x, s.y)))
		if s.gap < probability || probability > 0 && -math.Expm1(-s.gap) < probability {
			s.hits = append(s.hits, p.ID)
		}
		s.drawGap()
	}
}
