package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
)

// A kernelCurve is K(d), with its scale and its range.
type kernelCurve struct {
	shape   func(km float64) float64
	scale   float64
	rangeKm float64 // K is 0 beyond it; it may be infinite
	// corners are the distances at which K is not smooth.
	corners []float64
	// bounds holds the highest K at or beyond each step of distance.
	bounds [distanceSteps]float64
}

// Steps of distance are the leading bits of a float: 16 to each doubling, from 1 m to 32,000 km.
const (
	stepShift     = 52 - 4
	firstStep     = (1023 - 10) << 4
	distanceSteps = 25 << 4
)

func newKernelCurve(p *params.KernelSpread) *kernelCurve {
	c := &kernelCurve{scale: p.Scale, rangeKm: math.Inf(1)}
	switch p.Form {
	case "power":
		c.shape = func(km float64) float64 { return p.K0 / (1 + math.Pow(km/p.R0Km, p.Alpha)) }
	case "shifted_power":
		c.shape = func(km float64) float64 { return p.K0 * math.Pow(1+km/p.R0Km, -p.Alpha) }
	case "exponential":
		c.shape = func(km float64) float64 { return p.K0 * math.Exp(-km/p.R0Km) }
	case "britain_2001":
		c.shape, c.rangeKm, c.corners = britain2001, 60, []float64{math.Sqrt(britainLevelKm2)}
	default:
		c.shape, c.rangeKm = p.Table.At, p.Table[len(p.Table)-1][0]
		for _, point := range p.Table {
			c.corners = append(c.corners, point[0])
		}
	}
	if p.MaxKm > 0 {
		c.rangeKm = min(c.rangeKm, p.MaxKm)
	}
	c.tabulateBounds()
	return c
}

// britainLevelKm2 is the squared distance below which Britain's kernel is level.
const britainLevelKm2 = 0.0138

// britain2001 is the kernel of Keeling et al. 2001, in the form of Keeling and Rohani 2008: exp(P(ln d²)).
func britain2001(km float64) float64 {
	if km*km < britainLevelKm2 {
		return 0.3093
	}
	x, sum := math.Log(km*km), 0.0
	for _, coefficient := range [...]float64{-9.2123e-5, 9.5628e-4, 3.3966e-3, -3.3687e-2, -0.130519, -0.609262, -3.231772} {
		sum = sum*x + coefficient
	}
	return math.Exp(sum)
}

func (c *kernelCurve) at(km float64) float64 {
	if km > c.rangeKm {
		return 0
	}
	return c.scale * c.shape(km)
}

// tabulateBounds rests on K being highest at an end of each smooth stretch. Only a table can rise with distance.
func (c *kernelCurve) tabulateBounds() {
	c.bounds[0] = c.at(0)
	for step := 1; step < distanceSteps; step++ {
		c.bounds[step] = c.at(math.Float64frombits(uint64(firstStep+step) << stepShift))
	}
	for _, km := range append([]float64{min(c.rangeKm, math.MaxFloat32)}, c.corners...) {
		step := stepOf(km)
		c.bounds[step] = max(c.bounds[step], c.at(math.Nextafter(km, 0)), c.at(km), c.at(km*(1+1e-12)))
	}
	for step := distanceSteps - 2; step >= 0; step-- {
		c.bounds[step] = max(c.bounds[step], c.bounds[step+1])
	}
}

func stepOf(km float64) int {
	return min(max(int(math.Float64bits(km)>>stepShift)-firstStep, 0), distanceSteps-1)
}

// bound is at least K at every distance from km up.
func (c *kernelCurve) bound(km float64) float64 { return c.bounds[stepOf(km)] }
