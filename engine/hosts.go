package engine

import (
	"slices"

	"github.com/hato-epi/hato/internal/spatial"
)

// A typeSet has one byte for each production type: 1 if it is in the set. It is text so that it can be a key.
type typeSet string

func (s typeSet) has(kind int) bool { return s[kind] == 1 }

func (s typeSet) hasAll() bool { return !slices.Contains([]byte(s), 0) }

// hostTypes are those that can catch the disease, or have no farm.
func (e *epidemic) hostTypes() typeSet {
	set := make([]byte, len(e.world.types))
	for kind := range set {
		if e.disease.periods[latent][kind] != nil || len(e.world.farmsByType()[kind]) == 0 {
			set[kind] = 1
		}
	}
	return typeSet(set)
}

// farmsOf indexes the farms of some types.
func (w *World) farmsOf(types typeSet) *spatial.Tree {
	w.planning.Lock()
	defer w.planning.Unlock()
	if w.trees[types] == nil {
		farms := slices.DeleteFunc(slices.Clone(w.stocked()), func(farm int32) bool {
			return !types.has(int(w.farms[farm].Type))
		})
		w.trees[types] = w.tree(farms, func(int32) float32 { return 1 })
	}
	return w.trees[types]
}

// carriesHosts is false for a trip whose farms are all of types that cannot catch the disease.
func (w *World) carriesHosts(t *timetable, trip *trip, hosts typeSet) bool {
	isHost := func(place int32) bool { return t.isFarm(place) && hosts.has(int(w.farms[place].Type)) }
	return isHost(trip.origin) || isHost(trip.destination) || t.farmsOn(trip) == 0
}
