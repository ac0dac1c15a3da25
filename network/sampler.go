package network

import "github.com/hato-epi/hato/internal/random"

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
	b, from := &s.blocks[index], &s.places[s.origin]
	if b.Right() == 0 {
		for i, end := b.Run(); i < end; i++ {
			if i != s.origin {
				decay := s.model.decay(from.KmTo(&s.places[i]))
				s.parts = append(s.parts, part{decay * s.keepers[i].pull, decay, i, true})
			}
		}
		return
	}
	for _, i := range [2]int32{index + 1, b.Right()} {
		half := &s.blocks[i]
		km := half.KmFrom(from.X, from.Y)
		// A block much wider than it is far would bring mostly rejections.
		if first, end := half.Run(); first <= s.origin && s.origin < end || half.WidthKm() > km+s.model.scaleKm {
			s.split(i)
			continue
		}
		decay := s.model.decay(km)
		s.parts = append(s.parts, part{decay * s.pulls[i], decay, i, false})
	}
}

func (s *sampler) draw(stream *random.Stream) *keeper {
	for {
		i := s.pickPart(stream)
		p := s.parts[i]
		if p.single {
			return &s.keepers[p.index]
		}
		k := s.pickKeeper(p.index, stream)
		if stream.Float64()*p.decay < s.model.decay(s.places[s.origin].KmTo(&s.places[k])) {
			return &s.keepers[k]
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
func (s *sampler) pickKeeper(block int32, stream *random.Stream) int32 {
	left := stream.Float64() * s.pulls[block]
	for s.blocks[block].Right() != 0 {
		if lower := s.pulls[block+1]; left < lower {
			block++
		} else {
			block, left = s.blocks[block].Right(), left-lower
		}
	}
	first, end := s.blocks[block].Run()
	for i := first; i < end-1; i++ {
		if left -= s.keepers[i].pull; left < 0 {
			return i
		}
	}
	return end - 1
}
