package movements

import (
	"fmt"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/problem"
)

// areaEnds joins the ends of one table's movements to areas.
type areaEnds struct {
	areas *areajoin.Areas
	// joiners are tried in turn: by default the codes, then the names. With no boundaries there are none.
	joiners []*areajoin.Joiner
	joined  [][]areajoin.Label // by joiner
	known   map[areajoin.Label]areaEnd
	drop    bool

	sawUnmatched bool
	gathered     *areajoin.Unmatched // nil unless the table is being read for them
}

// An areaEnd with neither code nor fault is to be dropped.
type areaEnd struct{ code, fault string }

func newAreaEnds(areas *areajoin.Areas, spec *Spec) (*areaEnds, error) {
	ends := &areaEnds{areas: areas, known: map[areajoin.Label]areaEnd{}, drop: spec.Unmatched == "drop"}
	if areas == nil || !spec.fromAreas() && !spec.toAreas() {
		return ends, nil
	}
	columns := []string{"area", "name"}
	if spec.JoinTo != "" {
		columns = []string{spec.JoinTo}
	}
	for _, column := range columns {
		join := &areajoin.Keys{JoinTo: column, Parent: spec.ParentJoinTo, ParentJoinTo: spec.ParentJoinTo, Aliases: spec.Aliases}
		joiner, err := areajoin.NewJoiner(areas, join, nil)
		if err != nil {
			return nil, err
		}
		ends.joiners, ends.joined = append(ends.joiners, joiner), append(ends.joined, nil)
	}
	return ends, nil
}

func (e *areaEnds) find(label areajoin.Label) areaEnd {
	end, found := e.known[label]
	if !found {
		label = areajoin.Label{Area: strings.Clone(label.Area), Parent: strings.Clone(label.Parent)}
		end = e.join(label)
		e.known[label] = end
	}
	return end
}

func (e *areaEnds) join(label areajoin.Label) areaEnd {
	if e.joiners == nil {
		return areaEnd{code: label.Area}
	}
	for i, joiner := range e.joiners {
		switch m := joiner.Match(label); {
		case m.Ambiguous != "":
			return areaEnd{fault: strings.Replace(m.Ambiguous, "with parent", "with origin_parent, destination_parent", 1)}
		case len(m.Areas) > 1:
			return areaEnd{fault: fmt.Sprintf("this stands for areas %s; each end of a movement must be one area of the boundaries", e.areas.ListCodes(m.Areas))}
		case len(m.Areas) == 1:
			e.joined[i] = append(e.joined[i], label)
			return areaEnd{code: e.areas.List[m.Areas[0]].Code}
		}
	}
	if e.sawUnmatched = true; e.drop {
		return areaEnd{}
	}
	return areaEnd{fault: `no area of the boundary file has this code or name; list it in aliases, or set unmatched = "drop"`}
}

func (e *areaEnds) repairs(file string) (issues []problem.Issue) {
	for i, joiner := range e.joiners {
		issues = append(issues, joiner.Repairs(file, e.joined[i])...)
	}
	return issues
}
