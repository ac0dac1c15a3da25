package spatial

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"
)

// A Sum adds up, for each source, Response(strength × target's weight × Curve(distance)) over all other targets.
//
// Near pairs are taken one by one. A far box of targets is taken whole, by its centre and variances, and where doses
// are small, once for a whole box of sources. The result does not depend on the number of workers.
type Sum struct {
	Sources *Tree // whose weights are not used
	Targets *Targets
	Curve   *Curve
	// EachPair lets no box stand for its points.
	EachPair bool
	// Source describes a source; one of strength 0 is passed over. Workers call it concurrently, as they do Add.
	Source func(id int32) (strength float64, response *Response)
	// Facing, if set, gives the share that is reached of targets within halfWidthKm of an offset from the source.
	Facing func(dx, dy, halfWidthKm float64) float64
	// Add takes a source's two sums.
	Add func(id int32, first, second float64)

	// By node of the sources: a low estimate of any source's Σ weight × curve, and the greatest weight × curve
	// to which all respond nearly in proportion.
	floor, linearTo []float64
}

// The error that one box may bring, by a cautious estimate: as a share of a source's sum, or else of its own part.
const sumTolerance, boxTolerance = 0.003, 0.01

// Run computes the sums.
func (s *Sum) Run(ctx context.Context, workers int) error {
	if len(s.Sources.nodes) == 0 || len(s.Targets.tree.nodes) == 0 {
		return nil
	}
	s.floor, s.linearTo = make([]float64, len(s.Sources.nodes)), make([]float64, len(s.Sources.nodes))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(workers, 1))
	s.eachPart(0, func(part int32) {
		group.Go(func() error {
			if ctx.Err() == nil {
				s.estimate(part)
				walk := sumWalk{Sum: s, pending: []int32{0}}
				walk.descend(part, 0, newField(&s.Sources.nodes[part]))
			}
			return ctx.Err()
		})
	})
	return group.Wait()
}

func (s *Sum) eachPart(i int32, do func(part int32)) {
	const partPoints = 2048
	if n := &s.Sources.nodes[i]; n.end-n.first > partPoints {
		s.eachPart(i+1, do)
		s.eachPart(n.right, do)
	} else {
		do(i)
	}
}

func (s *Sum) estimate(i int32) {
	n := &s.Sources.nodes[i]
	if n.right != 0 {
		s.estimate(i + 1)
		s.estimate(n.right)
		s.floor[i], s.linearTo[i] = min(s.floor[i+1], s.floor[n.right]), min(s.linearTo[i+1], s.linearTo[n.right])
		return
	}
	s.linearTo[i] = math.Inf(1)
	for _, p := range s.Sources.points[n.first:n.end] {
		if strength, response := s.Source(p.ID); strength > 0 {
			s.linearTo[i] = min(s.linearTo[i], response.linearTo/strength)
		}
	}
	const fullDoses = 8 // times linearTo: about where a response levels off
	s.floor[i] = s.lowSum(n, 0, fullDoses*s.linearTo[i])
}

func (s *Sum) lowSum(from *Node, i int32, fullDose float64) float64 {
	n, size := &s.Targets.tree.nodes[i], &s.Targets.sizes[i]
	nearKm, farKm := from.distances(n)
	if nearKm > s.Curve.rangeKm {
		return 0
	}
	if n.right != 0 && size.diagonalKm > greater(nearKm, (farKm-nearKm)/3) {
		return s.lowSum(from, i+1, fullDose) + s.lowSum(from, n.right, fullDose)
	}
	weight := n.weight
	if nearKm == 0 { // the source may be one of them
		weight -= size.heaviest
	}
	lowest := lesser(s.Curve.atSquared(nearKm*nearKm), s.Curve.atSquared(farKm*farKm))
	return weight * lesser(lowest, fullDose/size.typical)
}

// whole reports whether a box of targets may stand for its points, when distances to them vary by widthKm.
// The error is judged by the curve's third difference, which centre and variances miss, and by its corners.
func (s *Sum) whole(source, target int32, nearKm, farKm, widthKm float64) bool {
	const nearestKm, skewShare = 0.01, 0.15
	if widthKm > 2*nearKm || nearKm < nearestKm || s.EachPair {
		return false
	}
	var k [4]float64
	for i := range k {
		km := nearKm + widthKm*float64(i)/3
		k[i] = s.Curve.atSquared(km * km)
	}
	miss := skewShare*math.Abs(k[0]-3*k[1]+3*k[2]-k[3]) + s.Curve.roughness(nearKm, farKm)
	if s.Facing != nil {
		miss += 2 * k[0] * widthKm / nearKm
	}
	return miss <= boxTolerance*k[3] || miss*s.Targets.tree.nodes[target].weight <= sumTolerance*s.floor[source]
}

// A sumWalk goes down one part of the sources' tree.
type sumWalk struct {
	*Sum
	// pending stacks, level by level, the boxes of targets that are left for smaller boxes of sources.
	pending []int32
	// What the sources of the present leaf take box by box, and pair by pair.
	boxes []farBox
	near  []Point
}

type farBox struct {
	node int32
	// dose is that of a heavy target, at the nearest, from a source of strength 1.
	dose float64
}

func (w *sumWalk) descend(source int32, from int, far field) {
	n, end := &w.Sources.nodes[source], len(w.pending)
	w.boxes, w.near = w.boxes[:0], w.near[:0]
	for i, diagonalKm := from, n.diagonal(); i < end; i++ {
		w.place(source, w.pending[i], diagonalKm, &far)
	}
	if n.right == 0 {
		for i := n.first; i < n.end; i++ {
			w.total(&w.Sources.points[i], &far)
		}
	} else {
		w.descend(source+1, end, far.narrowedTo(&w.Sources.nodes[source+1]))
		w.descend(n.right, end, far.narrowedTo(&w.Sources.nodes[n.right]))
	}
	w.pending = w.pending[:end]
}

// place decides how a box of sources takes a box of targets.
func (w *sumWalk) place(source, target int32, diagonalKm float64, far *field) {
	from, to, size := &w.Sources.nodes[source], &w.Targets.tree.nodes[target], &w.Targets.sizes[target]
	nearKm, farKm := from.distances(to)
	if nearKm > w.Curve.rangeKm {
		return
	}
	dose, leaf := size.heavy*w.Curve.highestFrom[w.Curve.cellAt(nearKm)], from.right == 0
	whole := w.whole(source, target, nearKm, farKm, size.diagonalKm)
	switch {
	case whole && !leaf && dose <= w.linearTo[source] && w.Facing == nil &&
		diagonalKm <= 2*size.diagonalKm+nearKm/8 && w.whole(source, target, nearKm, farKm, diagonalKm):
		for column := range 3 {
			for row := range 3 {
				x, y := far.place(column, row)
				far.values[column][row].add(w.dosage(target, x, y), 1)
			}
		}
	case whole && leaf:
		w.boxes = append(w.boxes, farBox{target, dose})
	case !whole && to.right != 0 && (leaf || size.diagonalKm > diagonalKm):
		w.place(source, target+1, diagonalKm, far)
		w.place(source, to.right, diagonalKm, far)
	case leaf:
		w.near = append(w.near, w.Targets.tree.points[to.first:to.end]...)
	default:
		w.pending = append(w.pending, target)
	}
}

// dosage reads the curve at two distances, which have the mean and the variance of the box's.
func (s *Sum) dosage(target int32, x, y float64) dosage {
	c := &s.Targets.clouds[target]
	mean, deviation := c.squaredFrom(x, y)
	inner, outer := s.Curve.atSquared(math.Abs(mean-deviation)), s.Curve.atSquared(mean+deviation)
	half := c.weight / 2
	return dosage{half * (inner + outer), half * s.Targets.sizes[target].typical * (inner*inner + outer*outer)}
}

func (w *sumWalk) total(source *Point, far *field) {
	strength, response := w.Source(source.ID)
	if strength <= 0 {
		return
	}
	first, second := w.pairs(source, w.near, strength, response)
	small := far.at(source.X, source.Y)
	for _, box := range w.boxes {
		share, n := 1.0, &w.Targets.tree.nodes[box.node]
		if c := &w.Targets.clouds[box.node]; w.Facing != nil {
			share = w.Facing(c.x-source.X, c.y-source.Y, math.Sqrt(1.5*(c.xx+c.yy)))
		}
		switch {
		case strength*box.dose <= response.linearTo:
			small.add(w.dosage(box.node, source.X, source.Y), share)
		case n.end-n.first < classedPoints:
			a, b := w.pairs(source, w.Targets.tree.points[n.first:n.end], strength, response)
			first, second = first+a, second+b
		case share > 0:
			a, b := w.byClass(source, box.node, strength, response)
			first, second = first+share*a, second+share*b
		}
	}
	a, b := small.respond(response, strength)
	w.Add(source.ID, first+a, second+b)
}

func (s *Sum) pairs(source *Point, targets []Point, strength float64, response *Response) (first, second float64) {
	// Doses that are tiny are pooled, which spares a second table.
	var tiny dosage
	tinyTo := response.linearTo / strength / 4
	if s.EachPair {
		tinyTo = 0
	}
	for i := range targets {
		p := &targets[i]
		if p.ID == source.ID || s.Facing != nil && s.Facing(p.X-source.X, p.Y-source.Y, 0) == 0 {
			continue
		}
		if dose := float64(p.Weight) * s.Curve.atSquared(p.squaredTo(source.X, source.Y)); dose < tinyTo {
			tiny = dosage{tiny.sum + dose, tiny.squares + dose*dose}
		} else {
			a, b := response.At(strength * dose)
			first, second = first+a, second+b
		}
	}
	a, b := tiny.respond(response, strength)
	return first + a, second + b
}

// byClass takes a far box whose doses are too large to be pooled.
func (s *Sum) byClass(source *Point, target int32, strength float64, response *Response) (first, second float64) {
	mean, deviation := s.Targets.clouds[target].squaredFrom(source.X, source.Y)
	for _, squared := range [2]float64{math.Abs(mean - deviation), mean + deviation} {
		curve := s.Curve.atSquared(squared)
		for _, class := range s.Targets.classes()[target] {
			a, b := dosage(class).respond(response, strength*curve)
			first, second = first+a/2, second+b/2
		}
	}
	return first, second
}
