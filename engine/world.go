// Package engine simulates epidemics between farms, one day at a time and many in parallel.
//
// There is one daily loop. A model is a set of mechanisms hooked into it: the course of the disease, routes of
// spread, detection, zones and culling. Mechanisms record events, from which all counts derive.
package engine

import (
	"sync"

	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// A World is the farms and their movements, with the indexes that all simulations on them share.
type World struct {
	farms []population.Farm
	types []string

	// Indexes are built when the first mechanism asks for them.
	everyFarm func() *spatial.Tree
	stocked   func() []int32
	timetable func() *timetable
}

// NewWorld prepares a population for simulation. The network may be nil.
func NewWorld(pop *population.Population, net *network.Network) *World {
	w := &World{farms: pop.Farms, types: pop.Types}
	w.everyFarm = sync.OnceValue(func() *spatial.Tree {
		points := make([]spatial.Point, len(w.farms))
		for i := range w.farms {
			points[i] = spatial.Point{X: w.farms[i].XKm, Y: w.farms[i].YKm, ID: int32(i), Weight: 1}
		}
		return spatial.NewTree(points)
	})
	w.stocked = sync.OnceValue(func() []int32 {
		stocked := make([]int32, 0, len(w.farms))
		for i := range w.farms {
			if w.farms[i].Animals > 0 {
				stocked = append(stocked, int32(i))
			}
		}
		return stocked
	})
	w.timetable = sync.OnceValue(func() *timetable { return newTimetable(len(w.farms), net) })
	return w
}
