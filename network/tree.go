package network

import (
	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/population"
)

// A keeper is a farm's herd of one species.
type keeper struct {
	pull       float64 // how strongly its size attracts shipments
	farm, head int32
}

// A tree holds the keepers of one species in blocks that lie together. Block 0 holds them all.
type tree struct {
	species uint16
	keepers []keeper
	places  []spatial.Point // of the keepers
	blocks  []spatial.Node
	pulls   []float64 // of the blocks
}

// newTree uses Z order. The order of the keepers is part of what a seed means.
func newTree(farms []population.Farm, keepers []keeper, species uint16) *tree {
	places := make([]spatial.Point, len(keepers))
	for i, k := range keepers {
		places[i] = spatial.Point{X: farms[k.farm].XKm, Y: farms[k.farm].YKm, ID: int32(i)}
	}
	index := spatial.NewZOrderTree(places)
	t := &tree{species: species, keepers: make([]keeper, len(keepers)), places: index.Points(), blocks: index.Nodes()}
	for i, place := range t.places {
		t.keepers[i] = keepers[place.ID]
	}
	t.pulls = make([]float64, len(t.blocks))
	for i := len(t.blocks) - 1; i >= 0; i-- {
		if right := t.blocks[i].Right(); right != 0 {
			t.pulls[i] = t.pulls[i+1] + t.pulls[right]
			continue
		}
		first, end := t.blocks[i].Run()
		for _, k := range t.keepers[first:end] {
			t.pulls[i] += k.pull
		}
	}
	return t
}
