package naadsm

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
)

const mostDaysInStatus = 1e6

func (r *herdReader) count(least, most int) int32 {
	text := r.content()
	n, err := strconv.Atoi(string(text))
	if err != nil || n < least || n > most {
		r.refuse("<%s> is %q; it must be a whole number from %d to %d", r.scanner.Name, text, max(least, 0), most)
	}
	return int32(n)
}

func (r *herdReader) coordinate(most float64) float64 {
	text := r.content()
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil || math.IsNaN(x) || math.Abs(x) > most {
		r.refuse("<%s> is %q; it must be a number from %.0f to %.0f, with a point for decimals", r.scanner.Name, text, -most, most)
	}
	return x
}

// productionType gives names that differ only in case the same index, as parameters cannot tell them apart.
func (r *herdReader) productionType(text []byte) uint16 {
	if index, known := r.typeIndex[string(text)]; known {
		return index
	}
	const mostTypes = 1000
	name := strings.Map(plainSpace, string(text))
	i := slices.IndexFunc(r.Types, func(known string) bool { return strings.EqualFold(known, name) })
	switch {
	case name == "":
		r.refuse("<production-type> is empty")
		return 0
	case i >= 0:
		r.Issues = append(r.Issues, problem.Issue{
			File: r.file, Row: r.scanner.Line(), Problem: "the production type " + strconv.Quote(name) + " is also spelt otherwise",
			Action: "read as " + strconv.Quote(r.Types[i]),
		})
	case len(r.Types) == mostTypes:
		r.refuse("<production-type> %q is one more than the %d that a file may have", name, mostTypes)
		return 0
	default:
		i, r.Types = len(r.Types), append(r.Types, name)
	}
	r.typeIndex[string(text)] = uint16(i)
	return uint16(i)
}

// plainSpace turns a no-break space, which text pasted from a web page often has, into the space that it looks like.
func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

var states = func() map[string]params.State {
	states := map[string]params.State{}
	for state, spellings := range []string{
		params.Susceptible:     "s susceptible",
		params.Latent:          "l latent incubating",
		params.Subclinical:     "b subclinical infectioussubclinical inapparentshedding subclinicalshedding",
		params.Clinical:        "c clinical infectiousclinical",
		params.NaturallyImmune: "n naturallyimmune",
		params.VaccineImmune:   "v vaccineimmune",
		params.Destroyed:       "d destroyed dead",
		params.Dead:            "x deadfromdisease",
	} {
		for _, spelling := range append(strings.Fields(spellings), strconv.Itoa(state)) {
			states[spelling] = params.State(state)
		}
	}
	return states
}()

func (r *herdReader) status(text []byte) params.State {
	if string(text) == "Susceptible" {
		return params.Susceptible
	}
	state, known := states[strings.ToLower(strings.Join(strings.Fields(string(text)), ""))]
	if !known {
		r.refuse("<status> is %q; the states are Susceptible, Latent, Infectious Subclinical, Infectious Clinical, "+
			"Naturally Immune, Vaccine Immune, Destroyed or Dead From Disease", text)
	}
	return state
}

var kmIn = map[string]float64{"km": 1, "m": 0.001, "ft": 0.0003048, "us-ft": 1.2 / 3937, "mi": 1.609344}

// locate finds the longitude and latitude of herds that have x and y.
func (r *herdReader) locate() error {
	if !r.projected {
		return nil
	}
	var given *element
	if r.reference != nil {
		given = r.reference.child("PROJ4")
	}
	if given == nil {
		return &problem.Problem{File: r.file, Message: "herds with <x> and <y> need a <spatial_reference> with the <PROJ4> string of their projection"}
	}
	// PROJ's own unit is the metre.
	terms, kmPerUnit := []string{}, kmIn["m"]
	for term := range strings.FieldsSeq(given.text) {
		switch key, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "="); {
		case key == "units":
			kmPerUnit = kmIn[value]
		case key == "to_meter":
			metres, _ := strconv.ParseFloat(value, 64)
			kmPerUnit = metres / 1000
		case key == "proj" && slices.Contains([]string{"longlat", "latlong", "lonlat", "latlon"}, value):
			return lineError(r.file, given.line, "<PROJ4> is no projection, which herds with <x> and <y> need")
		case key != "type":
			terms = append(terms, term)
		}
	}
	if !(kmPerUnit > 0) {
		return lineError(r.file, given.line, "<PROJ4> has units that cannot be converted, unlike +units=km or +units=m")
	}
	r.Projection = strings.Join(append(terms, "+units=km"), " ")
	for i, place := range r.LonLat {
		r.LonLat[i] = orb.Point{place[0] * kmPerUnit, place[1] * kmPerUnit}
	}
	r.PlaneKm = slices.Clone(r.LonLat)
	projection, err := geo.ParseProjection(r.Projection)
	if err == nil {
		err = projection.ToLonLat(r.LonLat)
	}
	if err != nil {
		return lineError(r.file, given.line, "<PROJ4> cannot place the herds: %v", err)
	}
	return nil
}
