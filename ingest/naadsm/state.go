package naadsm

import (
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

var stateSpacing = strings.NewReplacer(" ", "", "_", "", "-", "")

// ParseState reads a herd's status by any of NAADSM's names, letters or numbers.
func ParseState(text string) (state params.State, known bool) {
	if strings.HasPrefix(text, "-") {
		return 0, false
	}
	state, known = states[strings.ToLower(stateSpacing.Replace(text))]
	return state, known
}
