package naadsm

import (
	"strconv"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
)

const stateLetters = "SLBCNVDX"

// A stateTable has a column for each farm.
type stateTable struct {
	sheet  *sheet
	census *census
	today  map[int32]engine.Prevalence
}

func newStateTable(s *sheet) *stateTable {
	t := &stateTable{sheet: s, census: s.census(), today: map[int32]engine.Prevalence{}}
	if s.splitsFarms() {
		prevalent := s.prevalences()
		s.onEvening = append(s.onEvening, func() {
			clear(t.today)
			for _, p := range prevalent.today {
				t.today[p.Farm] = p
			}
		})
	}
	return t
}

func (t *stateTable) appendHeader(row []byte) []byte {
	for i := range t.sheet.pop.Farms {
		row = appendField(append(row, ','), t.sheet.pop.Farms[i].ID)
	}
	return row
}

func (t *stateTable) appendCells(row []byte) []byte {
	for farm, state := range t.census.states {
		row = append(row, ',')
		if state.Infected() {
			if p, has := t.today[int32(farm)]; has {
				row = appendSplit(row, p, state, int64(t.sheet.pop.Farms[farm].Animals))
				continue
			}
		}
		row = append(row, stateLetters[state])
	}
	return row
}

// appendSplit writes a farm like S19L6, or as one letter when all its animals share its state.
func appendSplit(row []byte, p engine.Prevalence, state params.State, head int64) []byte {
	counts := split(p, state, head)
	if counts[state] == head {
		return append(row, stateLetters[state])
	}
	for other, count := range counts {
		if count > 0 {
			row = strconv.AppendInt(append(row, stateLetters[other]), count, 10)
		}
	}
	return row
}
