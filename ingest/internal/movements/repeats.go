package movements

import (
	"fmt"
	"math"
	"math/bits"
	"runtime"
	"slices"

	"github.com/hato-epi/hato/internal/problem"
)

// The values of repeated_rows, besides "keep".
const (
	mergeRepeats = "merge"
	dropRepeats  = "drop"
)

// settleRepeats merges the rows of one shipment, and reports or drops rows that equal an earlier one of any table.
func (r *certificateReader) settleRepeats() {
	kept := problem.Tally{What: "repeated rows", Action: `kept both; repeated_rows may be "merge" or "drop"`}
	dropped := problem.Tally{What: "repeated rows", Action: "dropped the movement"}
	seen := newSeenRows(len(r.list))
	settled := r.list[:0]
	for _, t := range r.tables {
		merges := t.spec.RepeatedRows == mergeRepeats || t.spec.RepeatedRows == "" && t.spec.Animals == ""
		first, merged := len(settled), 0
		rows := r.list[t.first:t.end]
		for i, c := range rows {
			if i%lookupBatch == 0 {
				seen.fetch(rows[i:min(i+lookupBatch, len(rows))], merges)
			}
			slot, at := seen.find(&c, settled, merges)
			switch {
			case at < 0:
			case merges && at >= first && settled[at].Animals <= math.MaxInt32-c.Animals:
				settled[at].Animals += c.Animals
				merged++
				continue
			case t.spec.RepeatedRows == dropRepeats:
				dropped.Add(t.spec.Path, int(c.Row), c.Animals, func() string { return r.describeRepeat(c, settled[at]) })
				continue
			default:
				kept.Add(t.spec.Path, int(c.Row), c.Animals, func() string { return r.describeRepeat(c, settled[at]) })
			}
			slot.place = uint32(len(settled) + 1)
			settled = append(settled, c)
		}
		if merged > 0 {
			t.note(fmt.Sprintf("rows of the same shipment as an earlier row: %d", merged), "added their animals to that shipment")
		}
	}
	r.list, r.issues = settled, slices.Concat(r.issues, kept.Issues(), dropped.Issues())
}

func (r *certificateReader) describeRepeat(c, earlier Certificate) string {
	where := fmt.Sprintf("row %d", earlier.Row)
	if earlier.File != c.File {
		where += " of " + r.files.names[earlier.File]
	}
	return fmt.Sprintf("the row, of %d head, repeats %s in every column read", c.Animals, where)
}

// seenRows is a hash table of places in the list: a fifth of the memory of a map keyed by certificates.
type seenRows []seenRow

type seenRow struct {
	check uint32 // part of the hash, which spares most trips to the list
	place uint32 // plus one; 0 while free
}

func newSeenRows(rows int) seenRows { return make(seenRows, rows+rows/2+1) }

func (s seenRows) locate(c *Certificate, anyHead bool) (hash, at uint64) {
	head := c.Animals
	if anyHead {
		head = 0
	}
	for _, field := range [...]int32{c.Day, c.Origin, c.Destination, head, c.Vehicle, c.Owner, c.Driver, c.Shipments, int32(c.Species)<<16 | int32(c.Purpose)} {
		hash = (hash ^ hash>>32 ^ uint64(uint32(field))) * 0x9e3779b97f4a7c15
	}
	at, _ = bits.Mul64(hash, uint64(len(s)))
	return hash, at
}

// fetch brings the slots of up to lookupBatch rows into the processor's cache.
func (s seenRows) fetch(rows []Certificate, anyHead bool) {
	var places [lookupBatch]uint64
	for i := range rows {
		_, places[i] = s.locate(&rows[i], anyHead)
	}
	var read uint32
	for _, at := range places[:len(rows)] {
		read += s[at].place
	}
	runtime.KeepAlive(read)
}

// find returns the slot for c, and the place in list of a row like it, or -1.
func (s seenRows) find(c *Certificate, list []Certificate, anyHead bool) (*seenRow, int) {
	hash, at := s.locate(c, anyHead)
	for ; ; at++ {
		if at == uint64(len(s)) {
			at = 0
		}
		switch slot := &s[at]; {
		case slot.place == 0:
			slot.check = uint32(hash)
			return slot, -1
		case slot.check == uint32(hash) && withoutSource(list[slot.place-1], anyHead) == withoutSource(*c, anyHead):
			return slot, int(slot.place - 1)
		}
	}
}

func withoutSource(c Certificate, anyHead bool) Certificate {
	c.Row, c.File = 0, 0
	if anyHead {
		c.Animals = 0
	}
	return c
}
