package geo

import (
	"math"
	"runtime"
	"testing"
	"weak"

	"github.com/paulmach/orb"
)

func TestTransformationsOutliveTheirUsersAndAreUsedAgain(t *testing.T) {
	const definition = "+proj=cea +lat_ts=1 +lon_0=-75 +ellps=WGS84 +units=km"
	use := func() {
		points := []orb.Point{{500_000, 10_000_000}} // where zone 18 south meets the equator
		projection, err := ParseProjection(definition)
		if err != nil || ToWGS84("EPSG:32718", points) != nil || projection.ToKm(points) != nil {
			t.Fatal("cannot transform: ", err)
		}
		if math.Hypot(points[0][0], points[0][1]) > 1e-6 {
			t.Fatalf("the origin is at %v", points[0])
		}
	}
	use()
	key := transformationKey{crs: "EPSG:32718"}
	pj, err := key.borrow()
	if err != nil {
		t.Fatal(err)
	}
	key.giveBack(pj)
	watched, made := weak.Make(pj), len(transformations.made)
	for range 5 {
		runtime.GC()
		use()
	}
	if watched.Value() == nil {
		t.Error("a transformation was collected, and its context with it")
	}
	if more := len(transformations.made) - made; more > 0 {
		t.Errorf("%d more transformations were made", more)
	}
}

func TestAFailureDoesNotSpoilATransformation(t *testing.T) {
	if ToWGS84("EPSG:32718", []orb.Point{{1e30, 1e30}}) == nil {
		t.Error("a point far outside the system was taken")
	}
	if err := ToWGS84("EPSG:32718", []orb.Point{{500_000, 9_000_000}}); err != nil {
		t.Error(err)
	}
}
