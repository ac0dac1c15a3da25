package gis

import (
	"errors"
	"maps"
	"slices"

	"github.com/paulmach/orb"
)

// mostTopologyPoints stops a small file from filling memory by using one arc many times.
const mostTopologyPoints = 30_000_000

type topology struct {
	Objects   map[string]jsonObject                 `json:"objects"`
	Arcs      []positions                           `json:"arcs"`
	Transform *struct{ Scale, Translate orb.Point } `json:"transform"`
	unpacked  int
}

func (t *topology) features(r *reader) ([]jsonObject, error) {
	name, err := r.chooseLayer(slices.Collect(maps.Keys(t.Objects)))
	if err != nil {
		return nil, err
	}
	members := []jsonObject{t.Objects[name]}
	if members[0].Type == "GeometryCollection" {
		members = members[0].Geometries
	}
	for i, member := range members {
		members[i].Geometry = &member
	}
	return members, nil
}

func (t *topology) scaled(p orb.Point) orb.Point {
	if s := t.Transform; s != nil {
		return orb.Point{p[0]*s.Scale[0] + s.Translate[0], p[1]*s.Scale[1] + s.Translate[1]}
	}
	return p
}

func (t *topology) ring(arcs []int) ([]orb.Point, error) {
	var ring []orb.Point
	for _, signed := range arcs {
		index := max(signed, ^signed)
		if index >= len(t.Arcs) {
			return nil, errDamaged
		}
		if t.unpacked += len(t.Arcs[index]); t.unpacked > mostTopologyPoints {
			return nil, errors.New("the shapes have over 30 million points; name a file with simpler ones")
		}
		points, err := t.Arcs[index].points()
		if err != nil {
			return nil, err
		}
		var sum orb.Point
		for i := 0; t.Transform != nil && i < len(points); i++ {
			sum = orb.Point{sum[0] + points[i][0], sum[1] + points[i][1]}
			points[i] = t.scaled(sum)
		}
		if signed < 0 {
			slices.Reverse(points)
		}
		ring = append(ring[:max(0, len(ring)-1)], points...)
	}
	return ring, nil
}
