package population

import (
	"math"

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

// herdSizes draws a size for every farm of a reconciled stock, within its class and adding up to the stock's head.
func (s *stock) herdSizes(stream random.Stream) []int32 {
	rng := stream.Rand()
	drafts, spare := make([]draftHerd, 0, s.farms), s.head
	for _, class := range s.classes {
		spare -= class.farms * class.minHead
		for range class.farms {
			weight := class.spread * rng.ExpFloat64() * math.Exp(tailSigma*rng.NormFloat64())
			drafts = append(drafts, draftHerd{max(weight, 1e-9), int32(class.minHead), int32(class.maxHead - class.minHead)})
		}
	}
	// A farm's serial number should say nothing of its size.
	rng.Shuffle(len(drafts), func(i, j int) { drafts[i], drafts[j] = drafts[j], drafts[i] })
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

// splitHerds divides each farm's animals among the stock's categories, and calls yield for every part that is not empty.
// Each farm takes its share of what is left, rounded systematically from a random start, so both margins are exact.
func (s *stock) splitHerds(farms []Farm, stream random.Stream, yield func(farm, category int, head int32)) {
	left := make([]int64, len(s.categories))
	for i, c := range s.categories {
		left[i] = c.head
	}
	total := s.head
	for farm := range farms {
		size := int64(farms[farm].Animals)
		if size == 0 {
			continue
		}
		position, given := int64(stream.IntN(int(total))), int64(0)
		for category := range left {
			position += size * left[category]
			if head := position/total - given; head > 0 {
				yield(farm, category, int32(head))
				left[category], given = left[category]-head, given+head
			}
		}
		total -= size
	}
}
