package naadsm

import (
	"bytes"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/xmlscan"
)

// Herds are the contents of a herd file. IDs, Type, Animals and LonLat have an entry for each herd, in the file's order.
type Herds struct {
	IDs     []string
	Type    []uint16 // index into Types
	Animals []int32
	LonLat  []orb.Point
	Types   []string // in order of first appearance
	// PlaneKm holds the file's own x and y, where it has them, and Projection the PROJ definition of their plane.
	PlaneKm    []orb.Point
	Projection string
	Initial    []params.InitialState
	Issues     []problem.Issue
}

type herdReader struct {
	Herds
	file     string
	scanner  *xmlscan.Scanner
	problems problem.List
	text     []byte
	// ids holds all ids end to end, which takes far less memory than a string for each.
	ids       strings.Builder
	idEnds    []int
	typeIndex map[string]uint16
	unnamed   int
	projected bool
	reference *element
}

// ReadHerds reads a herd file, and reports all its mistakes at once.
func ReadHerds(path string) (*Herds, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	r := &herdReader{file: path, scanner: xmlscan.New(file), typeIndex: map[string]uint16{}}
	for r.nextChild() {
		if string(r.scanner.Name) != "herds" {
			return nil, lineError(path, r.scanner.Line(), "this is no NAADSM herd file: it starts with <%s>, not <herds>", r.scanner.Name)
		}
		r.herds()
	}
	switch {
	case r.scanner.Err() != nil:
		return nil, scanError(path, r.scanner.Err())
	case r.problems.Len() > 0:
		return nil, r.problems.Err()
	case len(r.Type) == 0:
		return nil, &problem.Problem{File: path, Message: "the file has no <herd>"}
	}
	if err := r.locate(); err != nil {
		return nil, err
	}
	r.splitIDs()
	herds := r.Herds // a copy, so that the reader's buffers can go
	return &herds, nil
}

func (r *herdReader) splitIDs() {
	r.IDs = make([]string, len(r.idEnds))
	all, start := r.ids.String(), 0
	for i, end := range r.idEnds {
		r.IDs[i], start = all[start:end], end
	}
	if r.unnamed > 0 {
		r.Issues = append(r.Issues, problem.Issue{
			File: r.file, Problem: "herds without an id: " + strconv.Itoa(r.unnamed), Action: "named by their place in the file, from 0",
		})
	}
}

func (r *herdReader) refuse(format string, args ...any) {
	r.problems.Add(lineError(r.file, r.scanner.Line(), format, args...))
}

// nextChild moves to the start of the next child, or past the end of the current element.
func (r *herdReader) nextChild() bool {
	for {
		if kind := r.scanner.Next(); kind != xmlscan.Text {
			return kind == xmlscan.Start
		}
	}
}

// content returns the text of the element just started, until the next call.
func (r *herdReader) content() []byte {
	if text, ok := r.scanner.Plain(); ok {
		return bytes.TrimSpace(text)
	}
	r.text = r.text[:0]
	for {
		switch r.scanner.Next() {
		case xmlscan.Text:
			r.text = append(r.text, r.scanner.Text...)
		case xmlscan.Start:
			r.refuseElement("a value")
		default:
			return bytes.TrimSpace(r.text)
		}
	}
}

func (r *herdReader) refuseElement(parent string) {
	r.refuse("<%s> is not understood in %s", r.scanner.Name, parent)
	readElement(r.scanner)
}

func (r *herdReader) herds() {
	for r.nextChild() {
		switch string(r.scanner.Name) {
		case "herd":
			r.herd()
		case "spatial_reference":
			r.reference = readElement(r.scanner)
		case "production-types", "PROJCS":
			readElement(r.scanner)
		default:
			r.refuseElement("<herds>")
		}
	}
}

// parts is a set of a herd's elements.
type parts uint16

const (
	hasID parts = 1 << iota
	hasType
	hasSize
	hasStatus
	hasDaysIn
	hasDaysLeft
	hasLon
	hasLat
	hasX
	hasY
)

func (r *herdReader) note(seen *parts, part parts) {
	if *seen&part != 0 {
		r.refuse("the herd has <%s> twice; keep one", r.scanner.Name)
	}
	*seen |= part
}

func (r *herdReader) herd() {
	var seen parts
	var place orb.Point
	var herdType uint16
	var animals int32
	initial, idStart := params.InitialState{Farm: int32(len(r.Type))}, r.ids.Len()
	for r.nextChild() {
		switch string(r.scanner.Name) {
		case "id":
			r.note(&seen, hasID)
			r.ids.Write(r.content())
		case "production-type":
			r.note(&seen, hasType)
			herdType = r.productionType(r.content())
		case "size":
			r.note(&seen, hasSize)
			animals = r.count(1, math.MaxInt32)
		case "location":
			r.location(&seen, &place)
		case "status":
			r.note(&seen, hasStatus)
			initial.State = r.status(r.content())
		case "days-in-status": // NAADSM writes -1 for days that are not known
			r.note(&seen, hasDaysIn)
			initial.DaysIn = max(r.count(-1, mostDaysInStatus), 0)
		case "days-left-in-status":
			r.note(&seen, hasDaysLeft)
			initial.DaysLeft = max(r.count(-1, mostDaysInStatus), 0)
		default:
			r.refuseElement("<herd>")
		}
	}
	r.checkComplete(seen)
	if r.ids.Len() == idStart {
		r.ids.WriteString(strconv.Itoa(len(r.Type)))
		r.unnamed++
	}
	if initial.State != params.Susceptible {
		r.Initial = append(r.Initial, initial)
	}
	r.idEnds, r.Type = push(r.idEnds, r.ids.Len()), push(r.Type, herdType)
	r.Animals, r.LonLat = push(r.Animals, animals), push(r.LonLat, place)
}

// push doubles a full list. The smaller steps of append would copy millions of herds many times over.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, 2*len(list)+1), list...)
	}
	return append(list, item)
}

func (r *herdReader) checkComplete(seen parts) {
	if seen&hasType == 0 {
		r.refuse("the herd lacks <production-type>")
	}
	if seen&hasSize == 0 {
		r.refuse("the herd lacks <size>")
	}
	switch place := seen & (hasLon | hasLat | hasX | hasY); {
	case place != hasLon|hasLat && place != hasX|hasY:
		r.refuse("the herd needs a <location> with either <latitude> and <longitude>, or <x> and <y>")
	case len(r.Type) == 0:
		r.projected = place == hasX|hasY
	case r.projected != (place == hasX|hasY):
		r.refuse("some herds have <x> and <y>, others <latitude> and <longitude>; all must be of one kind")
	}
}

func (r *herdReader) location(seen *parts, place *orb.Point) {
	for r.nextChild() {
		switch string(r.scanner.Name) {
		case "longitude":
			r.note(seen, hasLon)
			place[0] = r.coordinate(180)
		case "latitude":
			r.note(seen, hasLat)
			place[1] = r.coordinate(90)
		case "x":
			r.note(seen, hasX)
			place[0] = r.coordinate(1e9)
		case "y":
			r.note(seen, hasY)
			place[1] = r.coordinate(1e9)
		default:
			r.refuseElement("<location>")
		}
	}
}
