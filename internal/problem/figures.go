package problem

import (
	"fmt"
	"strconv"
)

// grouped writes a count with commas between its thousands.
func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// Plural writes "1 row" or "1,200 rows".
func Plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// HeadAndShare writes "3,400 head, 1.2%". A share is never rounded to nothing, or to the whole.
func HeadAndShare(head, allHead int64) string {
	share := fmt.Sprintf("%.1f%%", 100*float64(head)/float64(max(1, allHead)))
	switch {
	case share == "0.0%" && head > 0:
		share = "under 0.1%"
	case share == "100.0%" && head < allHead:
		share = "over 99.9%"
	}
	return grouped(head) + " head, " + share
}
