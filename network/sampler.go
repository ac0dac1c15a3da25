package network

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/internal/random"
)

// A sampler draws destinations with exactly the gravity model's probabilities, by adaptive rejection.
// It covers all keepers but the origin with a few parts, each weighted as if all its keepers stood at
// its nearest point. A keeper so proposed is accepted with true decay / nearest decay. A part that
// brings a rejection is split, so the bounds tighten until a draw succeeds.
type sampler struct {
	*tree
	model  gravity
	origin int32
	parts  []part
}

// A part is a block or a single keeper.
type part struct {
	weight, decay float64
	index         int32
	single        bool
}

func (s *sampler) startFrom(origin int32) {
	s.origin, s.parts = origin, s.parts[:0]
	s.split(0)
}

// split adds the contents of a block to the cover, leaving out the origin.
func (s *sampler) split(index int32) {
	b, from := &s.blocks[index], s.keepers[s.origin].place
	if b.halves[0] == 0 {
		for i := b.first; i < b.end; i++ {
			if i != s.origin {
				decay := s.model.decay(planar.Distance(from, s.keepers[i].place))
				s.parts = append(s.parts, part{decay * s.keepers[i].pull, decay, i, true})
			}
		}
		return
	}
	for _, i := range b.halves {
		half := &s.blocks[i]
		km, widthKm := kmTo(half.bound, from), max(half.bound.Max[0]-half.bound.Min[0], half.bound.Max[1]-half.bound.Min[1])
		// A block much wider than it is far would bring mostly rejections.
		if half.first <= s.origin && s.origin < half.end || widthKm > km+s.model.scaleKm {
			s.split(i)
			continue
		}
		decay := s.model.decay(km)
		s.parts = append(s.parts, part{decay * half.pull, decay, i, false})
	}
}

func kmTo(b orb.Bound, p orb.Point) float64 {
	dx, dy := max(b.Min[0]-p[0], p[0]-b.Max[0], 0), max(b.Min[1]-p[1], p[1]-b.Max[1], 0)
	return math.Sqrt(dx*dx + dy*dy)
}

func (s *sampler) draw(stream *random.Stream) *keeper {
	for {
		i := s.pickPart(stream)
		p := s.parts[i]
		if p.single {
			return &s.keepers[p.index]
		}
		k := s.pickKeeper(&s.blocks[p.index], stream)
		if stream.Float64()*p.decay < s.model.decay(planar.Distance(s.keepers[s.origin].place, k.place)) {
			return k
		}
		s.parts[i] = s.parts[len(s.parts)-1]
		s.parts = s.parts[:len(s.parts)-1]
		s.split(p.index)
	}
}

func (s *sampler) pickPart(stream *random.Stream) int {
	total := 0.0
	for i := range s.parts {
		total += s.parts[i].weight
	}
	left := stream.Float64() * total
	for i := range s.parts {
		if left -= s.parts[i].weight; left < 0 {
			return i
		}
	}
	return len(s.parts) - 1
}

// pickKeeper draws one of a block's keepers in proportion to its pull.
func (s *sampler) pickKeeper(b *block, stream *random.Stream) *keeper {
	left := stream.Float64() * b.pull
	for b.halves[0] != 0 {
		if lower := &s.blocks[b.halves[0]]; left < lower.pull {
			b = lower
		} else {
			b, left = &s.blocks[b.halves[1]], left-lower.pull
		}
	}
	for i := b.first; i < b.end-1; i++ {
		if left -= s.keepers[i].pull; left < 0 {
			return &s.keepers[i]
		}
	}
	return &s.keepers[b.end-1]
}
