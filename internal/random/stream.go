// Package random gives named, reproducible streams of random numbers, and the distributions of the models.
package random

import (
	"hash/fnv"
	"math"
	"math/bits"
	"math/rand/v2"
)

const golden = 0x9e3779b97f4a7c15

// A Stream is a SplitMix64 generator (Steele, Lea and Flood 2014). It costs nothing to start,
// so every purpose, farm and day can have its own. It is a rand.Source.
type Stream struct {
	state uint64
	fixed float64
	// isFixed makes every uniform number the same, for tests with one possible outcome.
	isFixed bool
}

// New returns the stream that a seed gives for one purpose.
func New(seed uint64, purpose string) Stream {
	return Stream{state: mix(seed + golden)}.Named(purpose)
}

// Fixed returns a stream whose every uniform number, and that of every stream derived from it, is u.
func Fixed(u float64) Stream { return Stream{fixed: u, isFixed: true} }

// IsFixed reports whether s came from [Fixed].
func (s *Stream) IsFixed() bool { return s.isFixed }

// Sub derives an independent stream from s and a key, without advancing s.
func (s Stream) Sub(key uint64) Stream {
	s.state = mix(s.state ^ mix(key+golden))
	return s
}

// Named is Sub with a text key.
func (s Stream) Named(name string) Stream {
	h := fnv.New64a()
	_, _ = h.Write([]byte(name))
	return s.Sub(h.Sum64())
}

// Rand wraps a copy of s for shuffles, normal numbers and the like.
func (s Stream) Rand() *rand.Rand { return rand.New(&s) }

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	s.state += golden
	return mix(s.state)
}

// Float64 returns a uniform number in [0, 1).
func (s *Stream) Float64() float64 {
	if s.isFixed {
		return s.fixed
	}
	return float64(s.Uint64()>>11) / (1 << 53)
}

// Chance reports whether an event of probability p happens.
func (s *Stream) Chance(p float64) bool { return s.Float64() < p }

// IntN returns a uniform whole number in [0, n).
func (s *Stream) IntN(n int) int {
	if s.isFixed {
		return min(int(s.fixed*float64(n)), n-1)
	}
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Exp returns an exponential number with mean 1.
func (s *Stream) Exp() float64 { return -math.Log(1 - s.Float64()) }

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
