package geo

import (
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

const arcInfoAlbers = `Projection ALBERS
Datum NAD83
Units METERS
Parameters
 29 30  0.000 /* 1st standard parallel
 45 30  0.000 /* 2nd standard parallel
-96  0  0.000 /* central meridian
 23  0  0.000 /* latitude of projection's origin
0.0 /* false easting (meters)
0.0 /* false northing (meters)`

func TestArcInfoFilesMatchTheirCodes(t *testing.T) {
	for code, text := range map[string]string{
		"5070":  arcInfoAlbers,
		"32718": "Projection UTM\r\nZone 18\r\nDatum WGS84\r\nUnits METERS\r\nYshift 10000000.0\r\nParameters\r\n",
		"32618": "Projection UTM\nZone 18\nSpheroid WGS84",
	} {
		got, want := []orb.Point{{4e5, 2e6}}, []orb.Point{{4e5, 2e6}}
		if err := ToWGS84(text, got); err != nil || ToWGS84(code, want) != nil || planar.Distance(got[0], want[0]) > 1e-4 {
			t.Errorf("%s: %v, want %v: %v", code, got, want, err)
		}
	}
	if err := ToWGS84("Projection UTM\nZone 18\nDatum OTHER", nil); err == nil {
		t.Error("an unknown datum was accepted")
	}
}

func FuzzArcInfo(f *testing.F) {
	f.Add(arcInfoAlbers)
	f.Fuzz(func(t *testing.T, text string) {
		if got := fromArcInfo(text); got != text && !strings.HasPrefix(got, "+proj=") {
			t.Errorf("got %q", got)
		}
	})
}
