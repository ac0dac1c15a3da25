package main

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/internal/random"
)

// Shapes are anticlockwise closed rings, in km east and north of the country's centre.

func oval(centre orb.Point, eastKm, northKm float64) orb.Ring {
	const corners = 14
	var ring orb.Ring
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		ring = append(ring, orb.Point{centre[0] + eastKm*cos, centre[1] + northKm*sin})
	}
	return append(ring, ring[0])
}

// divide cuts a convex outline into the Voronoi cells of n sites, evened out by Lloyd's algorithm.
func divide(outline orb.Ring, n int, s random.Stream) []orb.Ring {
	bound := outline.Bound()
	var sites []orb.Point
	for len(sites) < n {
		p := orb.Point{between(&s, bound.Left(), bound.Right()), between(&s, bound.Bottom(), bound.Top())}
		if planar.RingContains(outline, p) {
			sites = append(sites, p)
		}
	}
	cells := make([]orb.Ring, n)
	for range 4 {
		for i, site := range sites {
			cells[i] = outline
			for _, rival := range sites {
				if rival != site {
					cells[i] = partNearer(cells[i], site, rival)
				}
			}
		}
		for i, cell := range cells {
			sites[i] = centroid(cell)
		}
	}
	return cells
}

func partNearer(ring orb.Ring, site, rival orb.Point) orb.Ring {
	excess := func(p orb.Point) float64 { return planar.DistanceSquared(p, site) - planar.DistanceSquared(p, rival) }
	var part orb.Ring
	for i, to := range ring[1:] {
		from := ring[i]
		a, b := excess(from), excess(to)
		if a < 0 {
			part = append(part, from)
		}
		if (a < 0) != (b < 0) {
			part = append(part, along(from, to, a/(a-b)))
		}
	}
	return append(part, part[0])
}

func along(from, to orb.Point, share float64) orb.Point {
	return orb.Point{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
}

func centroid(ring orb.Ring) orb.Point {
	p, _ := planar.CentroidArea(ring)
	return p
}

// A ripple is a sine-shaped shear of the plane. A shear keeps areas and never folds,
// so rippled districts still tile the country.
type ripple struct {
	heading, wavelengthKm, heightKm, phase float64
}

// drawRipples goes from the size of a gulf to that of a cove.
func drawRipples(s random.Stream) []ripple {
	var ripples []ripple
	for km := 380.0; km > 7; km *= 0.88 {
		ripples = append(ripples, ripple{between(&s, 0, math.Pi), km, km * between(&s, 0.03, 0.06), between(&s, 0, 2*math.Pi)})
	}
	slices.Reverse(ripples)
	return ripples
}

// roughen turns straight sides into winding ones. Neighbours get the same points on the side they share.
func roughen(ring orb.Ring, ripples []ripple) orb.Ring {
	const stepKm = 1.2
	var rough orb.Ring
	for i, to := range ring[1:] {
		steps := math.Ceil(planar.Distance(ring[i], to) / stepKm)
		for step := range int(steps) {
			p := along(ring[i], to, float64(step)/steps)
			for _, r := range ripples {
				sin, cos := math.Sincos(r.heading)
				shift := r.heightKm * math.Sin(2*math.Pi*(p[0]*cos+p[1]*sin)/r.wavelengthKm+r.phase)
				p = orb.Point{p[0] - shift*sin, p[1] + shift*cos}
			}
			rough = append(rough, p)
		}
	}
	return append(rough, rough[0])
}
