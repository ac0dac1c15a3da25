// Package engine simulates epidemics between farms, one day at a time and many in parallel.
//
// There is one daily loop. A model is a set of mechanisms hooked into it: the course of the disease, routes of
// spread, detection, tracing, zones, culling and vaccination. Mechanisms record events, from which all counts derive.
package engine

import (
	"slices"
	"sync"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// A World is the farms and their movements, with the indexes that all simulations on them share.
type World struct {
	farms   []population.Farm
	types   []string
	herds   []population.Herd
	species []string
	initial []params.InitialState

	// Indexes are built when the first mechanism asks for them. All leave out farms without animals.
	stocked     func() []int32
	farmsByType func() [][]int32
	sizeFactors func() []float32
	everyFarm   func() *spatial.Tree
	// One tree for each production type, weighted by animals or by size factor.
	byHerdSize, bySizeFactor []func() *spatial.Tree
	timetable                func() *timetable

	planning sync.Mutex
	rounds   map[roundRule]*rounds
	trees    map[typeSet]*spatial.Tree
	sizes    []*kernelSizes
}

// NewWorld prepares a population for simulation. The network may be nil.
func NewWorld(pop *population.Population, net *network.Network) *World {
	w := &World{farms: pop.Farms, types: pop.Types, initial: pop.Initial, rounds: map[roundRule]*rounds{}}
	w.trees = map[typeSet]*spatial.Tree{}
	if w.herds, w.species = pop.Herds, pop.Species; len(pop.Herds) == 0 {
		w.species = pop.Types
	}
	w.stocked = sync.OnceValue(w.listStocked)
	w.farmsByType = sync.OnceValue(w.listByType)
	w.sizeFactors = sync.OnceValue(w.rankSizes)
	w.everyFarm = sync.OnceValue(func() *spatial.Tree { return w.tree(w.stocked(), func(int32) float32 { return 1 }) })
	for kind := range w.types {
		w.byHerdSize = append(w.byHerdSize, sync.OnceValue(func() *spatial.Tree {
			return w.tree(w.farmsByType()[kind], func(farm int32) float32 { return float32(w.farms[farm].Animals) })
		}))
		w.bySizeFactor = append(w.bySizeFactor, sync.OnceValue(func() *spatial.Tree {
			factors := w.sizeFactors()
			return w.tree(w.farmsByType()[kind], func(farm int32) float32 { return factors[farm] })
		}))
	}
	w.timetable = sync.OnceValue(func() *timetable { return newTimetable(len(w.farms), net) })
	return w
}

func (w *World) listStocked() []int32 {
	stocked := make([]int32, 0, len(w.farms))
	for i := range w.farms {
		if w.farms[i].Animals > 0 {
			stocked = append(stocked, int32(i))
		}
	}
	return stocked
}

func (w *World) listByType() [][]int32 {
	byType := make([][]int32, len(w.types))
	for _, farm := range w.stocked() {
		byType[w.farms[farm].Type] = append(byType[w.farms[farm].Type], farm)
	}
	return byType
}

// rankSizes gives NAADSM 3's herd size factor: twice the share of herds that are smaller, equal ones counting half.
func (w *World) rankSizes() []float32 {
	sizes := make([]int32, len(w.stocked()))
	for i, farm := range w.stocked() {
		sizes[i] = w.farms[farm].Animals
	}
	slices.Sort(sizes)
	factors := make([]float32, len(w.farms))
	for _, farm := range w.stocked() {
		smaller, _ := slices.BinarySearch(sizes, w.farms[farm].Animals)
		notLarger, _ := slices.BinarySearch(sizes, w.farms[farm].Animals+1)
		factors[farm] = float32(smaller+notLarger) / float32(len(sizes))
	}
	return factors
}

func (w *World) tree(farms []int32, weight func(farm int32) float32) *spatial.Tree {
	points := make([]spatial.Point, len(farms))
	for i, farm := range farms {
		points[i] = spatial.Point{X: w.farms[farm].XKm, Y: w.farms[farm].YKm, ID: farm, Weight: weight(farm)}
	}
	return spatial.NewTree(points)
}
