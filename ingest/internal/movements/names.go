package movements

import (
	"fmt"
	"hash/maphash"
	"math"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// An idList numbers ids in the order that they are met. It holds short ids in its own hash table, where finding one
// takes a single trip to memory: with a million farms, a map's several trips take longer than parsing the file.
type idList struct {
	names []string
	slots []idSlot // a power of two of them, at most half in use
	long  map[string]int32
	seed  maphash.Seed
	read  uint8 // keeps the compiler from dropping fetch's reads
}

type idSlot struct {
	id     [27]byte
	length uint8 // plus one; 0 while the slot is free
	index  int32
}

func (l *idList) slot(id string) *idSlot {
	for at := maphash.String(l.seed, id); ; at++ {
		s := &l.slots[at&uint64(len(l.slots)-1)]
		if s.length == 0 || string(s.id[:s.length-1]) == id {
			return s
		}
	}
}

// lookupBatch is how many slots of a hash table are fetched together, so that their waits for memory overlap.
const lookupBatch = 128

// fetch brings the slots of up to lookupBatch ids into the processor's cache.
func (l *idList) fetch(count int, id func(int) string) {
	if l.slots == nil {
		return
	}
	var places [lookupBatch]uint64
	for i := range count {
		places[i] = maphash.String(l.seed, id(i)) & uint64(len(l.slots)-1)
	}
	for _, at := range places[:count] {
		l.read += l.slots[at].length
	}
}

func (l *idList) grow() {
	old := l.slots
	l.slots, l.seed = make([]idSlot, max(64, 2*len(old))), maphash.MakeSeed()
	for i := range old {
		if s := &old[i]; s.length > 0 {
			*l.slot(string(s.id[:s.length-1])) = *s
		}
	}
}

// find returns the id's number, if it has one.
func (l *idList) find(id string) (int32, bool) {
	if len(id) > len(idSlot{}.id) || l.slots == nil {
		i, found := l.long[id]
		return i, found
	}
	s := l.slot(id)
	return s.index, s.length > 0
}

func (l *idList) index(id string) int32 {
	if i, found := l.find(id); found {
		return i
	}
	i := l.addUnlisted(id)
	if len(id) > len(idSlot{}.id) {
		if l.long == nil {
			l.long = map[string]int32{}
		}
		l.long[l.names[i]] = i
		return i
	}
	for 2*len(l.names) > len(l.slots) {
		l.grow()
	}
	s := l.slot(id)
	s.length, s.index = uint8(copy(s.id[:], id)+1), i
	return i
}

// addUnlisted gives a name a number that index never finds.
func (l *idList) addUnlisted(name string) int32 {
	l.names = append(l.names, strings.Clone(name))
	return int32(len(l.names) - 1)
}

// A wordList numbers words. Those that differ only in case or accents are one, spelled as first met.
type wordList struct {
	names   []string
	indexOf map[string]uint16
}

func newWordList() wordList { return wordList{[]string{""}, map[string]uint16{"": 0}} }

func (l *wordList) index(word string, t *table.Table, column table.Column) (uint16, error) {
	if i, found := l.indexOf[word]; found {
		return i, nil
	}
	if len(l.names) > math.MaxUint16 {
		return 0, t.Problem(column, fmt.Sprintf("the column has more than %d different values: check that it is the right one", math.MaxUint16))
	}
	word = strings.Clone(word)
	key := table.Fold(word)
	i, found := l.indexOf[key]
	if !found {
		i, l.names = uint16(len(l.names)), append(l.names, word)
	}
	l.indexOf[word], l.indexOf[key] = i, i
	return i, nil
}
