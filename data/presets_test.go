package data_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/hato-epi/hato/data"
)

func TestEveryPresetValueNamesItsSourceOrIsAssumed(t *testing.T) {
	source, value := regexp.MustCompile(`# .*(study|PARAMETRA|Assumed)`), regexp.MustCompile(`^\w+ = .*[0-9]`)
	for _, name := range data.Presets() {
		text, _ := data.Preset(name)
		before := ""
		for line := range strings.Lines(string(text)) {
			if explained := strings.HasPrefix(before, "#") && source.MatchString(before); value.MatchString(line) && !source.MatchString(line) && !explained {
				t.Errorf("%s: no source for %s", name, line)
			}
			before = line
		}
	}
}
