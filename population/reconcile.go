package population

import (
	"fmt"
	"math/bits"
	"slices"
)

const (
	allCategories = "all"
	otherCategory = "other"
)

// reconcile makes a stock's figures agree. Head and farm totals are trusted over their breakdowns.
// It returns the head that no category claimed.
func (s *stock) reconcile() (unclaimed int64) {
	s.reconcileFarms()
	s.reconcileSizes()
	return s.reconcileCategories()
}

func (s *stock) reconcileFarms() {
	byClass, classed := make([]int64, len(s.classes)), int64(0)
	for i, class := range s.classes {
		byClass[i], classed = class.farms, classed+class.farms
	}
	if s.farms == 0 && s.head > 0 {
		s.farms = max(1, classed)
		s.note(fmt.Sprintf("%d head but no farms", s.head), fmt.Sprintf("kept the head; farms added to hold them: %d", s.farms))
	}
	if len(s.classes) > 0 && classed != s.farms {
		what := fmt.Sprintf("the size classes hold %d farms, but the total is %d", classed, s.farms)
		if classed == 0 {
			s.note(what, "kept the total; drew herd sizes without classes")
		} else {
			s.note(what, "kept the total; scaled the classes to it")
			for i, farms := range scaleTo(s.farms, byClass) {
				s.classes[i].farms = farms
			}
		}
	}
	s.classes = slices.DeleteFunc(s.classes, func(c sizeClass) bool { return c.farms == 0 })
	if len(s.classes) == 0 && s.farms > 0 {
		s.classes = []sizeClass{newSizeClass(1, 0, s.farms)}
	}
}

// reconcileSizes widens the size classes where they cannot hold the head count.
func (s *stock) reconcileSizes() {
	var least, most int64
	for _, class := range s.classes {
		least, most = least+class.farms*class.minHead, most+class.farms*class.maxHead
	}
	const keptTotals = "kept the farm and head totals; "
	switch {
	case s.head < s.farms:
		s.note(fmt.Sprintf("%d head are fewer than its %d farms", s.head, s.farms),
			keptTotals+fmt.Sprintf("farms left empty: %d", s.farms-s.head))
		s.classes = []sizeClass{{farms: s.farms - s.head}, {minHead: 1, maxHead: 1, farms: s.head}}
	case s.head < least:
		s.note(fmt.Sprintf("%d head are fewer than the %d that its size classes imply", s.head, least),
			keptTotals+"herds may be smaller than their class")
		for i := range s.classes {
			class := &s.classes[i]
			class.spread += float64(class.minHead - 1) // larger classes still tend to have larger herds
			class.minHead = 1
		}
	case s.head > most:
		s.note(fmt.Sprintf("%d head are more than the %d that its size classes can hold", s.head, most),
			keptTotals+"herds of the largest class may exceed it")
		s.classes[len(s.classes)-1].maxHead = mostHead
	}
}

func (s *stock) reconcileCategories() (unclaimed int64) {
	if len(s.categories) == 0 {
		s.addToCategory(allCategories, s.head)
	}
	byCategory, claimed := make([]int64, len(s.categories)), int64(0)
	for i, c := range s.categories {
		byCategory[i], claimed = c.head, claimed+c.head
	}
	if claimed > s.head {
		s.note(fmt.Sprintf("the categories hold %d head, but the total is %d", claimed, s.head), "kept the total; scaled the categories to it")
		for i, head := range scaleTo(s.head, byCategory) {
			s.categories[i].head = head
		}
	}
	if unclaimed = max(0, s.head-claimed); unclaimed > 0 {
		s.addToCategory(otherCategory, unclaimed)
	}
	return unclaimed
}

// scaleTo returns whole numbers in proportion to parts that add up to total. Some part must be positive.
func scaleTo(total int64, parts []int64) []int64 {
	var sum, running, given uint64
	for _, part := range parts {
		sum += uint64(part)
	}
	scaled := make([]int64, len(parts))
	for i, part := range parts {
		running += uint64(part)
		high, low := bits.Mul64(running, uint64(total))
		low, carry := bits.Add64(low, sum/2, 0)
		due, _ := bits.Div64(high+carry, low, sum)
		scaled[i], given = int64(due-given), due
	}
	return scaled
}
