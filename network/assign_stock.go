package network

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

const anySpecies = -1

// A stock finds the farms of an area that keep a species.
type stock struct {
	farms   *population.Population
	farmsOf map[string][]int32 // by area code
	pools   map[poolKey]*pool
}

type poolKey struct {
	area    string
	species int
}

func newStock(farms *population.Population, areas *ingest.Areas) *stock {
	s := &stock{farms: farms, farmsOf: map[string][]int32{}, pools: map[poolKey]*pool{}}
	byArea := make([][]int32, len(areas.List))
	for i := range farms.Farms {
		if area := farms.Farms[i].Area; area != population.NoArea {
			byArea[area] = append(byArea[area], int32(i))
		}
	}
	for i, area := range areas.List {
		s.farmsOf[area.Code] = byArea[i]
	}
	return s
}

func (s *stock) head(farm int32, species int) int32 { return headOf(s.farms, farm, species) }

// herdsOf relies on herds being in the order of their farms.
func herdsOf(farms *population.Population, farm int32) []population.Herd {
	first := sort.Search(len(farms.Herds), func(i int) bool { return farms.Herds[i].Farm >= farm })
	end := first
	for end < len(farms.Herds) && farms.Herds[end].Farm == farm {
		end++
	}
	return farms.Herds[first:end]
}

func headOf(farms *population.Population, farm int32, species int) (head int32) {
	for _, herd := range herdsOf(farms, farm) {
		if species == anySpecies || int(herd.Species) == species {
			head += herd.Animals
		}
	}
	return head
}

// A pool is the keepers of a species in an area, largest first.
type pool []pooled

type pooled struct {
	farm, head int32
	headSoFar  int
}

func (s *stock) pool(area string, species int) pool {
	key := poolKey{area, species}
	if p := s.pools[key]; p != nil {
		return *p
	}
	var p pool
	for _, farm := range s.farmsOf[area] {
		if head := s.head(farm, species); head > 0 {
			p = append(p, pooled{farm: farm, head: head})
		}
	}
	slices.SortStableFunc(p, func(a, b pooled) int { return cmp.Compare(b.head, a.head) })
	total := 0
	for i := range p {
		total += int(p[i].head)
		p[i].headSoFar = total
	}
	s.pools[key] = &p
	return p
}

func (p pool) atLeast(head int32) pool {
	return p[:sort.Search(len(p), func(i int) bool { return p[i].head < head })]
}

// draw picks, in proportion to its head, a farm other than avoid with at least so many. It returns NoFarm if there is none.
func (p pool) draw(stream *random.Stream, head, avoid int32) int32 {
	p = p.atLeast(head)
	passed := 0
	// Any farm but the first holds at most half of the head, so that drawing again ends soon.
	if len(p) > 0 && p[0].farm == avoid {
		p, passed = p[1:], p[0].headSoFar
	}
	for len(p) > 0 {
		animal := passed + stream.IntN(p[len(p)-1].headSoFar-passed)
		if farm := p[sort.Search(len(p), func(i int) bool { return p[i].headSoFar > animal })].farm; farm != avoid {
			return farm
		}
	}
	return NoFarm
}

func (p pool) largest(avoid int32) int32 {
	for _, keeper := range p {
		if keeper.farm != avoid {
			return keeper.farm
		}
	}
	return NoFarm
}

// shortfalls reports each way in which the farms fail the records once, at its first row, with a count.
type shortfalls struct {
	list    []shortfall
	indexOf map[string]int
}

type shortfall struct {
	first           ingest.Certificate
	problem, action string
	times           int
}

func (s *shortfalls) note(c ingest.Certificate, problem, action string) {
	if s.indexOf == nil {
		s.indexOf = map[string]int{}
	}
	i, found := s.indexOf[problem]
	if !found {
		i, s.list = len(s.list), append(s.list, shortfall{first: c, problem: problem, action: action})
		s.indexOf[problem] = i
	}
	s.list[i].times++
}

func (s *shortfalls) issues(files []string) (issues []ingest.Issue) {
	for _, short := range s.list {
		if short.times > 1 {
			short.action += fmt.Sprintf(" (%d times)", short.times)
		}
		issues = append(issues, ingest.Issue{File: files[short.first.File], Row: int(short.first.Row), Problem: short.problem, Action: short.action})
	}
	return issues
}
