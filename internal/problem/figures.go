package problem

import (
	"fmt"

	"github.com/hato-epi/hato/internal/words"
)

// HeadAndShare writes "3,400 head, 1.2%". A share is never rounded to nothing, or to the whole.
func HeadAndShare(head, allHead int64) string {
	share := fmt.Sprintf("%.1f%%", 100*float64(head)/float64(max(1, allHead)))
	switch {
	case share == "0.0%" && head > 0:
		share = "under 0.1%"
	case share == "100.0%" && head < allHead:
		share = "over 99.9%"
	}
	return words.Sprintf("%d head, %s", head, share)
}
