package export

import (
	"testing"

	"github.com/paulmach/orb"
)

func TestFlowsAreCutAtThe180thMeridian(t *testing.T) {
	for _, c := range []struct {
		from, to orb.Point
		want     orb.MultiLineString
	}{
		{orb.Point{-1, 0}, orb.Point{3, 8}, orb.MultiLineString{{{-1, 0}, {3, 8}}}},
		{orb.Point{179, 0}, orb.Point{-177, 8}, orb.MultiLineString{{{179, 0}, {180, 2}}, {{-180, 2}, {-177, 8}}}},
		{orb.Point{-177, 8}, orb.Point{179, 0}, orb.MultiLineString{{{-177, 8}, {-180, 2}}, {{180, 2}, {179, 0}}}},
		{orb.Point{180, 0}, orb.Point{-180, 8}, orb.MultiLineString{{{-180, 0}, {-180, 8}}}},
		{orb.Point{179, 0}, orb.Point{-180, 8}, orb.MultiLineString{{{179, 0}, {180, 8}}}},
	} {
		if got := shortWayRound(c.from, c.to); !got.Equal(c.want) {
			t.Errorf("%v to %v: got %v, want %v", c.from, c.to, got, c.want)
		}
	}
}
