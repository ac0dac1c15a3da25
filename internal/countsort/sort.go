// Package countsort is a stable counting sort, for many items whose keys are small whole numbers.
package countsort

// A Sort gives each item its place, and leaves moving it to the caller, whose loops then need no callback.
// Go through the items twice, in the same order: Count each, call Total once, and Place each.
type Sort struct {
	// next holds the count of key k at k+2. After Total, it holds the next place for key k at k+1.
	next []int32
}

// New starts a sort by keys from 0 to keys − 1.
func New(keys int) Sort { return Sort{make([]int32, keys+2)} }

// Count notes one item.
func (s Sort) Count(key int32) { s.next[key+2]++ }

// Total ends the counting, and returns the number of items.
func (s Sort) Total() int32 {
	for i := 2; i < len(s.next); i++ {
		s.next[i] += s.next[i-1]
	}
	return s.next[len(s.next)-1]
}

// Place returns where the next item of a key belongs.
func (s Sort) Place(key int32) int32 {
	s.next[key+1]++
	return s.next[key+1] - 1
}

// Starts is for when every item is placed: those of key k lie from starts[k] to just before starts[k+1].
func (s Sort) Starts() (starts []int32) { return s.next[:len(s.next)-1] }
