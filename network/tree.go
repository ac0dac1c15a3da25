package network

import (
	"math/bits"
	"slices"

	"github.com/paulmach/orb"
)

const leafKeepers = 8

// A keeper is a farm's herd of one species.
type keeper struct {
	place      orb.Point // km
	pull       float64   // how strongly its size attracts shipments
	farm, head int32
}

// A block is a run of keepers that lie together.
type block struct {
	bound      orb.Bound
	pull       float64
	first, end int32
	halves     [2]int32 // indexes of blocks; 0 in a leaf
}

// A tree halves the keepers of one species again and again. Block 0 holds them all.
type tree struct {
	species uint16
	keepers []keeper
	blocks  []block
}

// newTree orders keepers along a Z curve, so that each half of a square is one run.
func newTree(keepers []keeper, species uint16) *tree {
	bound := keepers[0].place.Bound()
	for _, k := range keepers {
		bound = bound.Extend(k.place)
	}
	stepsPerKm := 65535 / max(bound.Max[0]-bound.Min[0], bound.Max[1]-bound.Min[1], 1)
	keys := make([]uint64, len(keepers))
	for i, k := range keepers {
		x, y := uint64((k.place[0]-bound.Min[0])*stepsPerKm), uint64((k.place[1]-bound.Min[1])*stepsPerKm)
		keys[i] = (spreadBits(x)<<1|spreadBits(y))<<32 | uint64(i)
	}
	slices.Sort(keys)
	t := &tree{species: species, keepers: make([]keeper, len(keepers)), blocks: make([]block, 0, len(keepers)/2)}
	for i, key := range keys {
		t.keepers[i] = keepers[uint32(key)]
	}
	t.addBlock(keys, 0, int32(len(keys)))
	return t
}

// spreadBits puts a zero before each of the low 16 bits.
func spreadBits(v uint64) uint64 {
	v = (v | v<<8) & 0x00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}

func (t *tree) addBlock(keys []uint64, first, end int32) int32 {
	index := int32(len(t.blocks))
	t.blocks = append(t.blocks, block{})
	b := block{first: first, end: end, bound: t.keepers[first].place.Bound()}
	if end-first <= leafKeepers {
		for _, k := range t.keepers[first:end] {
			b.bound, b.pull = b.bound.Extend(k.place), b.pull+k.pull
		}
	} else {
		// Keys are distinct, so the highest bit in which they differ leaves neither half empty.
		bit := bits.Len64(keys[first]^keys[end-1]) - 1
		lower, _ := slices.BinarySearch(keys[first:end], keys[end-1]>>bit<<bit)
		middle := first + int32(lower)
		b.halves = [2]int32{t.addBlock(keys, first, middle), t.addBlock(keys, middle, end)}
		for _, half := range b.halves {
			b.bound, b.pull = b.bound.Union(t.blocks[half].bound), b.pull+t.blocks[half].pull
		}
	}
	t.blocks[index] = b
	return index
}
