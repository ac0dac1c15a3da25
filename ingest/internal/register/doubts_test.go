package register_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest/internal/register"
)

func TestNothingIsTakenInSilence(t *testing.T) {
	const place, utm = "lon,lat,", "crs = 'EPSG:32718'\n"
	// want is the head, states and labels; it is empty for a refusal.
	for name, c := range map[string]struct{ file, keys, want, says string }{
		"guesses":         {place + "head\n-75,0,5", "", "[5] [] []", `guessed animals = "head", lon = "lon"`},
		"size":            {place + "size\n-75,0,5", "", "[5] [] []", "head or hectares"},
		"size and count":  {place + "size,No. of animals\n-75,0,5,90", "", "", `animals = "No. of animals"`},
		"size and cows":   {place + "size,dairy cows\n-75,0,5,90", "", "", `animals = "dairy cows"`},
		"size and a kind": {place + "size,animal group\n-75,0,5,beef", "", "[5] [] []", "hectares"},
		"fractions":       {place + "size\n-75,0,5.5", "", "", "hectares"},
		"letters":         {place + "head,status\n-75,0,5,C", "", "[5] [{0 clinical 0 0}] []", "ASSUMED to be disease states"},
		"state":           {place + "head,state\n-75,0,5,latent\n-75,0,5,dead", "", "[5 5] [{0 latent 0 0} {1 dead 0 0}] []", `status = "state"`},
		"provinces":       {place + "head,state\n-75,0,5,Bahia\n-75,0,5,C", "", "[5 5] [] []", ""},
		"state letters":   {place + "head,state\n-75,0,5,L", "", "[5] [] []", "not used"},
		"misspelt state":  {place + "head,state\n-75,0,5,latent\n-75,0,5,ill", "", "", "no disease state"},
		"synthetic":       {place + "head,synthetic\n-75,0,5,TRUE\n-75,0,6,false", "", "[5 6] [] [true false]", ""},
		"no count":        {place + "head\n-75,0,NA", "", "", "mean_herd"},
		"no counts":       {"lon,lat\n-75,0", "", "", "mean_herd"},
		"mean herd":       {place + "head\n-75,0,NA\n-75,0,\n-75,0,0", "mean_herd = 40", "[40 40 0] [] []", "2 head counts are missing"},
		"all assumed":     {"lon,lat\n-75,0", "mean_herd = 40", "[40] [] []", "ASSUMED"},
		"one species":     {place + "bovinos\n-75,0,\n-75,0,s/d", "mean_herd = 40", "[40 40] [] []", "ASSUMED"},
		"mean of nothing": {"lon,lat\n-75,0", "mean_herd = 0", "", "1 or more"},
		"degrees":         {place + "head\n-75,0.5,5", utm, "", "look like degrees"},
		"some degrees":    {place + "head\n5e5,1e7,5\n-75,0.5,5", utm, "", "row 3: -75, 0.5 looks like degrees"},
		"other degrees":   {place + "head\n-75,0.5,5", "crs = 'EPSG:4674'", "[5] [] []", ""},
		"origin":          {place + "head\n-75,0,5\n0,0,5", "", "", "0, 0"},
		"grid":            {place + "head\n0.1,0,5\n0,0,5", "", "[5 5] [] []", ""},
		"wrong axis":      {place + "head\n1°30'S,75°W,5", "", "", "belong to a latitude"},
		"61 minutes":      {place + "head\n75°61'W,0,5", "", "", "under 60"},
		"two signs":       {place + "head\n-75°1'E,0,5", "", "", "opposite"},
		"no sign":         {place + "head\n75°1',0,5", "", "[5] [] []", "north or east"},
		"dropped": {place + "head,status\n0,0,7,Latent\n,,8,\n-75,0,5,Clinical", "bad_rows = 'drop'",
			"[5] [{0 clinical 0 0}] []", "a farm of 7 head"},
	} {
		r, issues, err := readTestRegister(t, "a.csv", c.file, c.keys)
		got := ""
		if err == nil {
			got = fmt.Sprint(r.Animals, r.Initial, r.Synthetic)
		}
		if said := fmt.Sprint(issues, err); got != c.want || !strings.Contains(said, c.says) {
			t.Errorf("%s: got %q, want %q and %q in %s", name, got, c.want, c.says, said)
		}
	}
}

func TestAnglesInEverySpelling(t *testing.T) {
	forms := []string{
		`%d°%d'%d"W`, `"%d°%d'%d""W"`, "%dº %d’ %d,0” O", "W %d %d %d", "-%d:%d:%d", "%dd%dm%dsW", "%d°%d′%d″ oeste", "-%d°%d'%d''",
	}
	rapid.Check(t, func(rt *rapid.T) {
		d, m := rapid.IntRange(2, 179).Draw(rt, "degrees"), rapid.IntRange(0, 59).Draw(rt, "minutes")
		s := rapid.IntRange(0, 59).Draw(rt, "seconds")
		text := fmt.Sprintf(rapid.SampledFrom(forms).Draw(rt, "form"), d, m, s)
		r, _, err := readTestRegister(t, "a.csv", "lon;lat;head\n"+text+";0°30,6'N;1\n", "")
		if err != nil || math.Hypot(r.LonLat[0].Lon()+float64(3600*d+60*m+s)/3600, r.LonLat[0].Lat()-0.51) > 1e-9 {
			rt.Fatalf("%s: got %v, %v", text, r, err)
		}
	})
}

func TestNoBreakSpaceInAHerdsType(t *testing.T) {
	herd := "<herd><id>%s</id><production-type>%s</production-type><size>1</size>" +
		"<location><latitude>0</latitude><longitude>-75</longitude></location></herd>"
	r, _, err := readTestRegister(t, "a.xml", fmt.Sprintf("<herds>"+herd+herd+"</herds>", "a", "Beef\u00a0Cattle", "b", "Beef Cattle"), "")
	if err != nil || len(r.Types) != 1 || r.Types[0] != "Beef Cattle" {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestGuess(t *testing.T) {
	got := register.Guess([]string{"Predio", "Longitud", "Latitud", "size", "head", "Nº Bovinos", "Total suínos"})
	if got.ID != "Predio" || got.Lon != "Longitud" || got.Animals != "" || got.Species["pigs"][0] != "Total suínos" {
		t.Errorf("got %+v", got)
	}
	for text, want := range map[string]string{"Cerdo": "pigs", "TOTAL BOVINOS": "cattle", "small farms": "", "ovinos y caprinos": ""} {
		if got := register.SpeciesIn(text); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestASpreadsheetsErrorIsAMissingCountAndNotZero(t *testing.T) {
	const file = "id,lon,lat,cattle,pigs\na,-75,0.5,#REF!,4\nb,-75,0.6,,2\n"
	if _, _, err := readTestRegister(t, "a.csv", file, ""); err == nil || !strings.Contains(err.Error(), "mean_herd") {
		t.Errorf("got %v", err)
	}
	farms, _, err := readTestRegister(t, "a.csv", file, "mean_herd = 40")
	if err != nil || fmt.Sprint(farms.Animals) != "[44 2]" {
		t.Errorf("got %v, %v", farms, err)
	}
}
