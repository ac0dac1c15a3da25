package population

import (
	"math"
	"math/rand/v2"

	"github.com/hato-epi/hato/internal/random"
)

// tailSigma is the log standard deviation of the factor that gives herd sizes their long tail. It is an assumption.
const tailSigma = 0.75

// A draftHerd is a herd whose size waits for its area's scale.
type draftHerd struct {
	weight        float64
	minHead, room int32
}

// excess returns the head above the class's minimum at scale t, and its derivative by t.
// It grows as t·weight at first and levels off at the top of the class.
func (h draftHerd) excess(t float64) (head, slope float64) {
	if h.room == 0 {
		return 0, 0
	}
	damping := float64(h.room) / (float64(h.room) + t*h.weight)
	return t * h.weight * damping, h.weight * damping * damping
}

func (h draftHerd) maxHead() int64 { return int64(h.minHead) + int64(h.room) }

func drawWeight(spread float64, rng *rand.Rand) float64 {
	return max(spread*rng.ExpFloat64()*math.Exp(tailSigma*rng.NormFloat64()), 1e-9)
}

// drafts returns a herd for every farm of a reconciled stock, each in its size class.
func (s *stock) drafts(stream random.Stream) []draftHerd {
	rng := stream.Rand()
	drafts := make([]draftHerd, 0, s.farms)
	for _, class := range s.classes {
		for range class.farms {
			drafts = append(drafts, draftHerd{drawWeight(class.spread, rng), int32(class.minHead), int32(class.maxHead - class.minHead)})
		}
	}
	// A farm's serial number should say nothing of its size.
	rng.Shuffle(len(drafts), func(i, j int) { drafts[i], drafts[j] = drafts[j], drafts[i] })
	return drafts
}

// fit gives the drafts sizes that add up to the stock's head.
func (s *stock) fit(drafts []draftHerd) []int32 {
	spare := s.head
	for _, h := range drafts {
		spare -= int64(h.minHead)
	}
	return roundSizes(drafts, fitScale(drafts, float64(spare)), spare)
}

// fitScale finds the scale at which the herds' excesses add up to spare.
// Their sum is concave, so Newton's method climbs to it from below.
func fitScale(drafts []draftHerd, spare float64) float64 {
	const mostSteps, closeEnoughHead = 200, 0.25
	t := 0.0
	for range mostSteps {
		var total, totalSlope float64
		for _, h := range drafts {
			head, slope := h.excess(t)
			total, totalSlope = total+head, totalSlope+slope
		}
		if spare-total < closeEnoughHead || totalSlope == 0 {
			break
		}
		t += (spare - total) / totalSlope
	}
	return t
}

// roundSizes carries each herd's rounding error to the next, so that exactly spare head are given out.
func roundSizes(drafts []draftHerd, t float64, spare int64) []int32 {
	var roomLeft int64
	for _, h := range drafts {
		roomLeft += int64(h.room)
	}
	sizes, owed := make([]int32, len(drafts)), 0.0
	for i, h := range drafts {
		head, _ := h.excess(t)
		owed += head
		roomLeft -= int64(h.room)
		// Whatever the floating-point error, take no more than there is, and leave no more than the rest can hold.
		given := max(0, spare-roomLeft, min(int64(math.Round(owed)), int64(h.room), spare))
		sizes[i], owed, spare = h.minHead+int32(given), owed-float64(given), spare-given
	}
	return sizes
}

// A categorySplitter divides a stock's herds, one after another, among its categories.
// Each takes its share of what is left, rounded systematically from a random start, so both margins are exact.
type categorySplitter struct {
	left   []int64 // by category
	total  int64
	stream random.Stream
}

func (s *stock) newSplitter(stream random.Stream) categorySplitter {
	left := make([]int64, len(s.categories))
	for i, c := range s.categories {
		left[i] = c.head
	}
	return categorySplitter{left, s.head, stream}
}

// split calls yield for every part of the next herd that is not empty.
func (c *categorySplitter) split(size int64, yield func(category int, head int32)) {
	if size == 0 {
		return
	}
	position, given := int64(c.stream.IntN(int(c.total))), int64(0)
	for category := range c.left {
		position += size * c.left[category]
		if head := position/c.total - given; head > 0 {
			yield(category, int32(head))
			c.left[category], given = c.left[category]-head, given+head
		}
	}
	c.total -= size
}
