package naadsm

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest/params"
)

const (
	somewhere = "<location><latitude>-20</latitude><longitude>-65</longitude></location>"
	onPlane   = "<location><x>500000</x><y>0</y></location>"
	pigs      = "<production-type>Pigs</production-type><size>5</size>"
)

func herdFile(t *testing.T, head string, herds ...string) string {
	for _, herd := range herds {
		head += "\n" + tag(herd, "herd")
	}
	return writeFile(t, tag(head, "herds"))
}

func TestHerds(t *testing.T) {
	h, err := ReadHerds(herdFile(t, "",
		tag(" a&amp;b ", "id")+pigs+somewhere+tag("Inapparent Shedding", "status")+tag("2", "days-in-status")+tag("-1", "days-left-in-status"),
		tag("Cattle", "production-type")+tag("7", "size")+somewhere,
		tag("pigs", "production-type")+tag("9", "size")+somewhere+tag("Dead", "status")))
	if err != nil {
		t.Fatal(err)
	}
	initial := []params.InitialState{{Farm: 0, State: params.Subclinical, DaysIn: 2}, {Farm: 2, State: params.Destroyed}}
	if !slices.Equal(h.IDs, []string{"a&b", "1", "2"}) || !slices.Equal(h.Type, []uint16{0, 1, 0}) || !slices.Equal(h.Initial, initial) ||
		!slices.Equal(h.Animals, []int32{5, 7, 9}) || h.LonLat[1].Lon() != -65 || len(h.Issues) != 2 {
		t.Errorf("got %+v", h)
	}
}

func TestProjectedHerds(t *testing.T) {
	// UTM's false easting on the equator is the zone's central meridian.
	h, err := ReadHerds(herdFile(t, tag("+proj=utm +zone=18 +ellps=WGS84", "spatial_reference", "PROJ4"), pigs+onPlane))
	if err != nil {
		t.Fatal(err)
	}
	if h.PlaneKm[0].X() != 500 || math.Abs(h.LonLat[0].Lon()+75)+math.Abs(h.LonLat[0].Lat()) > 1e-9 {
		t.Errorf("got %+v", h)
	}
}

func TestHerdRefusals(t *testing.T) {
	for want, path := range map[string]string{
		`line 3: <size> is "0"`:          herdFile(t, "", pigs+somewhere, tag("0", "size")),
		`<latitude> is "91"`:             herdFile(t, "", tag("91", "location", "latitude")),
		`<longitude> is "NaN"`:           herdFile(t, "", tag("NaN", "location", "longitude")),
		`<status> is "Sick"`:             herdFile(t, "", tag("Sick", "status")),
		"<owner> is not understood":      herdFile(t, "", pigs+somewhere+"<owner/>"),
		"has <size> twice":               herdFile(t, "", pigs+pigs),
		"lacks <production-type>":        herdFile(t, "", somewhere),
		"needs a <location>":             herdFile(t, "", pigs),
		"must be of one kind":            herdFile(t, "", pigs+somewhere, pigs+onPlane),
		"need a <spatial_reference>":     herdFile(t, "", pigs+onPlane),
		"<PROJ4> cannot place the herds": herdFile(t, tag("+proj=none", "spatial_reference", "PROJ4"), pigs+onPlane),
		"has no <herd>":                  herdFile(t, ""),
		"no NAADSM herd file":            scenario(t, ""),
		"the file ends inside <herd>":    writeFile(t, "<herds><herd>"+pigs),
	} {
		if _, err := ReadHerds(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
