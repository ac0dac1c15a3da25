package export

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// FlowCounts say what became of the shipments in a file of flows.
type FlowCounts struct {
	Lines    int
	Within   int // shipments left out because they stay in one area
	Unplaced int // shipments left out because the place of an end is unknown
}

type flowEnd struct {
	id, name  string
	at        orb.Point
	synthetic bool
}

type flowFeature struct {
	Type       string `json:"type"`
	Properties struct {
		Origin          string `json:"origin"`
		Destination     string `json:"destination"`
		OriginName      string `json:"origin_name,omitempty"`
		DestinationName string `json:"destination_name,omitempty"`
		Shipments       int64  `json:"shipments"`
		Animals         int64  `json:"animals"`
		Generated       int64  `json:"generated"`
		Assigned        int64  `json:"assigned"`
		Synthetic       bool   `json:"synthetic,omitempty"`
	} `json:"properties"`
	Geometry struct {
		Type        string              `json:"type"`
		Coordinates orb.MultiLineString `json:"coordinates"`
	} `json:"geometry"`
}

// WriteFlows writes GeoJSON with a line for each pair of areas that animals moved between,
// or for each pair of farms if areas is nil.
func WriteFlows(w io.Writer, n *network.Network, p *population.Population, areas *ingest.Areas) (FlowCounts, error) {
	var counts FlowCounts
	ends := flowEnds(p, areas)
	placeOf := func(holding int32) int32 {
		farm := n.Holdings[holding].Farm
		if areas == nil || farm == network.NoFarm {
			return farm
		}
		return p.Farms[farm].Area
	}
	if _, err := io.WriteString(w, `{"type":"FeatureCollection","features":[`); err != nil {
		return counts, err
	}
	separator := ""
	for l := range mergedLinks(n.Shipments, placeOf) {
		switch {
		case l.origin < 0 || l.destination < 0:
			counts.Unplaced += int(l.shipments)
		case l.origin == l.destination:
			counts.Within += int(l.shipments)
		default:
			text, err := json.Marshal(newFlowFeature(l, ends[l.origin], ends[l.destination]))
			if err != nil {
				return counts, err
			}
			if _, err := fmt.Fprintf(w, "%s\n%s", separator, text); err != nil {
				return counts, err
			}
			separator = ","
			counts.Lines++
		}
	}
	_, err := io.WriteString(w, "\n]}\n")
	return counts, err
}

func flowEnds(p *population.Population, areas *ingest.Areas) (ends []flowEnd) {
	if areas == nil {
		for _, farm := range p.Farms {
			ends = append(ends, flowEnd{id: farm.ID, at: orb.Point{farm.Lon, farm.Lat}, synthetic: farm.Synthetic})
		}
		return ends
	}
	for _, area := range areas.List {
		end, largest := flowEnd{id: area.Code, name: area.Name}, -1.0
		// The centre of all the parts could lie far out at sea, or on the other side of the globe.
		for _, part := range area.Shape {
			if centre, size := planar.CentroidArea(part); math.Abs(size) > largest {
				end.at, largest = centre, math.Abs(size)
			}
		}
		ends = append(ends, end)
	}
	return ends
}

func newFlowFeature(l link, from, to flowEnd) flowFeature {
	feature := flowFeature{Type: "Feature"}
	p := &feature.Properties
	p.Origin, p.OriginName, p.Destination, p.DestinationName = from.id, from.name, to.id, to.name
	p.Shipments, p.Animals, p.Generated, p.Assigned = l.shipments, l.animals, l.generated, l.assigned
	p.Synthetic = from.synthetic || to.synthetic
	feature.Geometry.Type, feature.Geometry.Coordinates = "MultiLineString", shortWayRound(from.at, to.at)
	return feature
}

// shortWayRound is a straight line, cut in two if it crosses the 180th meridian (RFC 7946, section 3.1.9).
func shortWayRound(from, to orb.Point) orb.MultiLineString {
	if math.Abs(to.Lon()-from.Lon()) <= 180 {
		return orb.MultiLineString{{from, to}}
	}
	edge := math.Copysign(180, from.Lon())
	before, after := math.Abs(edge-from.Lon()), math.Abs(edge+to.Lon())
	switch {
	case before == 0:
		return orb.MultiLineString{{{-edge, from.Lat()}, to}}
	case after == 0:
		return orb.MultiLineString{{from, {edge, to.Lat()}}}
	}
	lat := from.Lat() + (to.Lat()-from.Lat())*before/(before+after)
	return orb.MultiLineString{{from, {edge, lat}}, {{-edge, lat}, to}}
}
