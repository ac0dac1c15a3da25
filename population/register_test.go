package population

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
)

func TestRegisteredFarmsGetTheirAreas(t *testing.T) {
	square := func(west float64) orb.MultiPolygon {
		return orb.MultiPolygon{orb.Bound{Min: orb.Point{west, 10}, Max: orb.Point{west + 1, 11}}.ToPolygon()}
	}
	register := &ingest.Register{
		IDs: []string{"east", "sea", "west"}, Type: make([]uint16, 3), Types: []string{"pigs"}, Animals: []int32{1, 2, 3},
		LonLat: []orb.Point{{1.5, 10.5}, {5, 10.5}, {0.5, 10.5}},
	}
	p, issues, err := FromRegister(register, "herds.xml", &ingest.Areas{List: []ingest.Area{{Shape: square(0)}, {}, {Shape: square(1)}}})
	if err != nil {
		t.Fatal(err)
	}
	if p.Farms[0].Area != 2 || p.Farms[1].Area != NoArea || p.Farms[2].Area != 0 || len(issues) != 1 {
		t.Errorf("got %+v, %v", p.Farms, issues)
	}
	// A degree of longitude at 10.5° is 109.5 km.
	if km := p.Farms[0].XKm - p.Farms[2].XKm; km < 109.4 || km > 109.6 {
		t.Errorf("a degree is %v km", km)
	}
	_, _, err = FromRegister(register, "herds.xml", &ingest.Areas{List: []ingest.Area{{Shape: square(50)}}})
	if err == nil || !strings.Contains(err.Error(), "no farm lies inside") {
		t.Errorf("got %v", err)
	}
}

func TestRegisteredHerdsGiveTypes(t *testing.T) {
	register := &ingest.Register{
		IDs: []string{"a", "b", "c"}, Type: make([]uint16, 3), Types: []string{"mixed"}, Animals: []int32{10, 0, 10},
		LonLat: []orb.Point{{1, 10}, {2, 11}, {3, 12}}, Species: []string{"cattle", "pigs"}, TypesFromHerds: true,
		Herds: []ingest.RegisterHerd{{Animals: 9}, {Animals: 1, Species: 1}, {Farm: 2, Animals: 5}, {Farm: 2, Animals: 5, Species: 1}},
	}
	for want, rules := range map[string][]ingest.TypeRule{
		"cattle empty mixed":   nil,
		"cattle empty piggery": {{Name: "piggery", Species: []string{"pigs"}, MinHead: 5}},
	} {
		p, _, err := FromRegister(register, "farms.csv", nil, rules...)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, farm := range p.Farms {
			got = append(got, p.Types[farm.Type])
		}
		if strings.Join(got, " ") != want || len(p.Herds) != 4 {
			t.Errorf("got %v, %v, want %s", got, p.Herds, want)
		}
	}
}

func BenchmarkFromHerdFile(b *testing.B) {
	text := []byte("<herds>")
	for i := range 200_000 {
		text = fmt.Appendf(text, "<herd><id>%d</id><production-type>Cattle</production-type><size>25</size><location><latitude>%f</latitude>"+
			"<longitude>%f</longitude></location><status>Susceptible</status></herd>\n", i, -20+float64(i%500)/100, -65+float64(i)/5e4)
	}
	path := filepath.Join(b.TempDir(), "herds.xml")
	if err := os.WriteFile(path, append(text, "</herds>"...), 0o600); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := FromHerdFile(path); err != nil {
			b.Fatal(err)
		}
	}
}
