package ingest

import (
	"fmt"
	"strings"
)

// areaEnds joins the ends of one table's movements to areas.
type areaEnds struct {
	// joiners are tried in turn: by default the codes, then the names. With no boundaries there are none.
	joiners []*areaJoiner
	joined  [][]areaLabel // by joiner
	known   map[areaLabel]areaEnd
	drop    bool
}

// An areaEnd with neither code nor fault is to be dropped.
type areaEnd struct{ code, fault string }

func newAreaEnds(areas *Areas, spec *MovementsSpec) (*areaEnds, error) {
	ends := &areaEnds{known: map[areaLabel]areaEnd{}, drop: spec.Unmatched == dropAnimals}
	if areas == nil || !spec.fromAreas() && !spec.toAreas() {
		return ends, nil
	}
	columns := []string{"area", "name"}
	if spec.JoinTo != "" {
		columns = []string{spec.JoinTo}
	}
	for _, column := range columns {
		join := &AreaJoin{JoinTo: column, Parent: spec.ParentJoinTo, ParentJoinTo: spec.ParentJoinTo, Aliases: spec.Aliases}
		joiner, err := newAreaJoiner(areas, join, nil)
		if err != nil {
			return nil, err
		}
		ends.joiners, ends.joined = append(ends.joiners, joiner), append(ends.joined, nil)
	}
	return ends, nil
}

func (e *areaEnds) find(label areaLabel) areaEnd {
	end, found := e.known[label]
	if !found {
		label = areaLabel{strings.Clone(label.area), strings.Clone(label.parent)}
		end = e.join(label)
		e.known[label] = end
	}
	return end
}

func (e *areaEnds) join(label areaLabel) areaEnd {
	if e.joiners == nil {
		return areaEnd{code: label.area}
	}
	for i, joiner := range e.joiners {
		switch m := joiner.match(label); {
		case m.ambiguous != "":
			return areaEnd{fault: strings.Replace(m.ambiguous, "with parent", "with origin_parent, destination_parent", 1)}
		case len(m.areas) > 1:
			return areaEnd{fault: fmt.Sprintf("this stands for areas %s; each end of a movement must be one area of the boundaries", joiner.areas.listCodes(m.areas))}
		case len(m.areas) == 1:
			e.joined[i] = append(e.joined[i], label)
			return areaEnd{code: joiner.areas.List[m.areas[0]].Code}
		}
	}
	if e.drop {
		return areaEnd{}
	}
	return areaEnd{fault: `no area of the boundary file has this code or name; correct it, give it an alias, or set unmatched = "drop"`}
}

func (e *areaEnds) repairs(file string) (issues []Issue) {
	for i, joiner := range e.joiners {
		issues = append(issues, joiner.repairs(file, e.joined[i])...)
	}
	return issues
}
