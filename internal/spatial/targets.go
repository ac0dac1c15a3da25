package spatial

import (
	"math"
	"sync"
)

// Targets are weighted points, prepared for a [Sum].
type Targets struct {
	tree   *Tree
	clouds []cloud
	sizes  []boxSizes
	// classes groups the points of each large box by weight. Only strong sources need it.
	classes func() [][]weightClass
}

type boxSizes struct {
	diagonalKm float64
	// typical is Σw² / Σw, and heavy is √(Σw³ / Σw).
	typical, heavy, heaviest float64
}

// A weightClass holds Σw and Σw² of the points whose weights lie within a factor of two.
type weightClass struct{ sum, squares float64 }

// classedPoints is the size of box from which classes are quicker than points.
const classedPoints = 48

// NewTargets prepares a tree whose weights are above 0.
func NewTargets(tree *Tree) *Targets {
	t := &Targets{tree: tree, sizes: make([]boxSizes, len(tree.nodes))}
	t.clouds = tree.clouds(func(p *Point) float64 { return float64(p.Weight) })
	for i := range tree.nodes {
		n := &tree.nodes[i]
		var squares, cubes, heaviest float64
		for _, p := range tree.points[n.first:n.end] {
			w := float64(p.Weight)
			squares, cubes, heaviest = squares+w*w, cubes+w*w*w, greater(heaviest, w)
		}
		t.sizes[i] = boxSizes{n.diagonal(), squares / n.weight, math.Sqrt(cubes / n.weight), heaviest}
	}
	t.classes = sync.OnceValue(t.classify)
	return t
}

func (t *Targets) classify() [][]weightClass {
	classes := make([][]weightClass, len(t.tree.nodes))
	for i := range t.tree.nodes {
		n := &t.tree.nodes[i]
		if n.end-n.first < classedPoints {
			continue
		}
		var byExponent [256]weightClass
		for _, p := range t.tree.points[n.first:n.end] {
			class, w := &byExponent[uint8(math.Float32bits(p.Weight)>>23)], float64(p.Weight)
			class.sum, class.squares = class.sum+w, class.squares+w*w
		}
		for _, class := range &byExponent {
			if class.sum > 0 {
				classes[i] = append(classes[i], class)
			}
		}
	}
	return classes
}

// A dosage holds Σx and Σx² of small doses x, from a source of strength 1.
type dosage struct{ sum, squares float64 }

func (d *dosage) add(other dosage, times float64) {
	d.sum, d.squares = d.sum+times*other.sum, d.squares+times*other.squares
}

// respond takes the doses as so many equal ones with the same two sums, which is right to the second order.
func (d dosage) respond(r *Response, strength float64) (first, second float64) {
	if d.sum <= 0 {
		return 0, 0
	}
	each := greater(d.squares/d.sum, 1e-100)
	first, second = r.At(strength * each)
	return first * d.sum / each, second * d.sum / each
}

// A field holds the dosage from far boxes at 3 × 3 places of a box, and gives it between them by parabolas.
type field struct {
	x, y, halfWidth, halfHeight float64
	values                      [3][3]dosage
}

// fieldStep puts the places at Gauss's points, so that errors cancel over the box.
const fieldStep = 0.7745966692414834

func newField(n *Node) field {
	const thinnestKm = 1e-6
	return field{
		x: (n.minX + n.maxX) / 2, halfWidth: fieldStep * greater((n.maxX-n.minX)/2, thinnestKm),
		y: (n.minY + n.maxY) / 2, halfHeight: fieldStep * greater((n.maxY-n.minY)/2, thinnestKm),
	}
}

func (f *field) place(column, row int) (x, y float64) {
	return f.x + float64(column-1)*f.halfWidth, f.y + float64(row-1)*f.halfHeight
}

func (f *field) at(x, y float64) (d dosage) {
	u, v := (x-f.x)/f.halfWidth, (y-f.y)/f.halfHeight
	for column, across := range [3]float64{u * (u - 1) / 2, 1 - u*u, u * (u + 1) / 2} {
		for row, up := range [3]float64{v * (v - 1) / 2, 1 - v*v, v * (v + 1) / 2} {
			d.add(f.values[column][row], across*up)
		}
	}
	return d
}

func (f *field) narrowedTo(n *Node) field {
	inner := newField(n)
	for column := range 3 {
		for row := range 3 {
			inner.values[column][row] = f.at(inner.place(column, row))
		}
	}
	return inner
}
