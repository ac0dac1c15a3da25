package geo

import (
	"sync"

	"github.com/twpayne/go-proj/v11"
)

// go-proj frees a context and what was made from it by separate cleanups, in any order and without the context's lock,
// and PROJ reads a transformation's context as it destroys it. So no transformation is ever let go: each has a context
// of its own, and waits here for its next use. There are as many of a kind as goroutines have used at once.
var transformations = struct {
	sync.Mutex
	made []*proj.PJ
	idle map[transformationKey][]*proj.PJ
}{idle: map[transformationKey][]*proj.PJ{}}

// A transformationKey has either a PROJ pipeline, or a coordinate system to turn into longitudes and latitudes.
type transformationKey struct{ pipeline, crs string }

// borrow returns a transformation that is the caller's alone until it calls giveBack.
func (key transformationKey) borrow() (*proj.PJ, error) {
	transformations.Lock()
	defer transformations.Unlock()
	if idle := transformations.idle[key]; len(idle) > 0 {
		transformations.idle[key] = idle[:len(idle)-1]
		return idle[len(idle)-1], nil
	}
	keep := func(pj *proj.PJ, err error) (*proj.PJ, error) {
		if err == nil {
			transformations.made = append(transformations.made, pj)
		}
		return pj, err
	}
	context := proj.NewContext()
	if key.pipeline != "" {
		return keep(context.New(key.pipeline))
	}
	inItsOwnOrder, err := keep(context.NewCRSToCRS(key.crs, "EPSG:4326", nil))
	if err != nil {
		return nil, err
	}
	return keep(inItsOwnOrder.NormalizeForVisualization())
}

func (key transformationKey) giveBack(pj *proj.PJ) {
	transformations.Lock()
	defer transformations.Unlock()
	transformations.idle[key] = append(transformations.idle[key], pj)
}
