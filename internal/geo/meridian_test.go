package geo

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func TestPolygonsWiderThan180Degrees(t *testing.T) {
	box := func(west, east, height float64) orb.Ring {
		return orb.Ring{{west, 0}, {east, 0}, {east, height}, {west, height}, {west, 0}}
	}
	for name, c := range map[string]struct {
		polygon        orb.Polygon
		area, straight float64
	}{
		"the world":       {orb.Polygon{box(-180, 180, 10)}, 3600, 3600},
		"from 0 to 360":   {orb.Polygon{box(0, 360, 10), box(285, 286, 1)}, 3599, 3599},
		"wide":            {orb.Polygon{box(-100, 100, 10)}, 2000, 2000},
		"with a hole":     {orb.Polygon{box(-179, 179, 10), box(100, 101, 1)}, 3579, 3579},
		"across":          {orb.Polygon{box(179, -179, 10)}, 20, 3580},
		"a hole far away": {orb.Polygon{{{-170, 0}, {0, 0}, {170, 0}, {170, 10}, {0, 10}, {-170, 10}, {-170, 0}}, box(100, 101, 1)}, 3399, 3399},
		"around a pole":   {orb.Polygon{{{-180, -90}, {180, -90}, {180, -80}, {0, -80}, {-180, -80}, {-180, -90}}}, 3600, 3600},
	} {
		area := planar.Area(SplitAtMeridian(orb.MultiPolygon{c.polygon.Clone()}))
		straight := planar.Area(SplitWithStraightBoxes(orb.MultiPolygon{c.polygon}))
		if math.Abs(area-c.area)+math.Abs(straight-c.straight) > 1e-6 {
			t.Errorf("%s: %v, and %v with straight boxes", name, area, straight)
		}
	}
}
