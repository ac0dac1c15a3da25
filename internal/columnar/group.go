package columnar

import (
	"fmt"
	"runtime"
	"slices"
	"sync"
)

// groupRows is the size of a row group; it bounds a writer's memory.
const groupRows = 1 << 17

// A rowGroup is rows made ready for a file.
type rowGroup struct {
	rows   int
	chunks []chunk
	err    error
}

var rowGroups = sync.Pool{New: func() any { return new(rowGroup) }}

func encodeGroup[R any](columns []Column[R], rows []R) *rowGroup {
	group, d := rowGroups.Get().(*rowGroup), drafts.Get().(*draft)
	group.rows, group.chunks, group.err = len(rows), resized(group.chunks, len(columns)), nil
	for i, column := range columns {
		d.reset(len(rows))
		column.encode(d, rows)
		if err := d.finish(&group.chunks[i], len(rows)); err != nil {
			group.err = fmt.Errorf("column %q: %w", column.Name, err)
			return group
		}
	}
	drafts.Put(d)
	return group
}

// encodeGroups encodes row groups side by side, and hands them to use in order, until that fails.
func encodeGroups[R any](columns []Column[R], rows []R, use func(*rowGroup) error) (err error) {
	const mostAtOnce = 4
	var underWay []chan *rowGroup
	takeOldest := func() {
		if group := <-underWay[0]; err == nil {
			err = use(group)
		}
		underWay = underWay[1:]
	}
	for part := range slices.Chunk(rows, groupRows) {
		if len(underWay) > min(runtime.GOMAXPROCS(0), mostAtOnce) {
			if takeOldest(); err != nil {
				break
			}
		}
		done := make(chan *rowGroup, 1)
		underWay = append(underWay, done)
		go func() { done <- encodeGroup(columns, part) }()
	}
	for len(underWay) > 0 {
		takeOldest()
	}
	return err
}
