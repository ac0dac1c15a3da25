package naadsm

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	scenario "github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/internal/tomlx"
)

// A request asks for one variable.
type request struct {
	name       string
	everyDays  int32
	brokenDown bool
}

// A variable adds its columns to a sheet.
type variable func(*sheet, request)

type catalogue map[string]variable

var variables = func() catalogue {
	all := catalogue{}
	all.addCounts()
	all.addMilestones()
	all.addLists()
	all.addQueues()
	all.addStates()
	all.addZones()
	all.addOutlines()
	all.addCosts()
	return all
}()

// formerNames are from releases before 3.2. They print under today's names.
var formerNames = func() map[string]string {
	names := map[string]string{
		"time-to-first-detection": "firstDetection", "time-to-first-destruction": "firstDestruction",
		"time-to-first-vaccination": "firstVaccination", "time-to-end-of-outbreak": "outbreakDuration",
		"zone-area": "zoneArea", "zone-shape": "zoneShape", "num-units-in-zone": "unitsInZone",
		"num-unit-days-in-zone": "unitDaysInZone", "num-animal-days-in-zone": "animalDaysInZone",
	}
	for noun, letter := range map[string]string{"units": "U", "animals": "A"} {
		names["num-"+noun+"-in-each-state"] = "tsd" + letter
		for verb, stem := range map[string]string{
			"exposed": "exp", "infected": "inf", "detected": "det", "destroyed": "des", "vaccinated": "vac",
		} {
			names["num-"+noun+"-"+verb] = stem + "n" + letter
			names["cumulative-num-"+noun+"-"+verb] = stem + "c" + letter
		}
		for task, stem := range map[string]string{"destruction": "desw", "vaccination": "vacw"} {
			names["num-"+noun+"-awaiting-"+task] = stem + letter
			names["peak-num-"+noun+"-awaiting-"+task] = stem + letter + "Max"
			names["peak-"+task+"-wait-time"] = stem + "UTimeMax"
		}
	}
	return names
}()

var frequencies = map[string]int32{"": 1, "daily": 1, "weekly": 7, "monthly": 30, "yearly": 365, "once": math.MaxInt32, "never": 0}

const stateVariable = "all-units-states"

// resolve turns the outputs of a parameter file into requests, each variable once.
func resolve(outputs []scenario.Output) (requests []request, states bool, err error) {
	for _, output := range outputs {
		r := request{name: output.Name, brokenDown: output.BrokenDown}
		if stem, _, split := strings.Cut(r.name, "-by-"); formerNames[stem] != "" {
			r.name, r.brokenDown = formerNames[stem], r.brokenDown || split
		}
		var known bool
		r.everyDays, known = frequencies[output.Frequency]
		earlier := slices.IndexFunc(requests, func(other request) bool { return other.name == r.name })
		switch {
		case variables[r.name] == nil && r.name != stateVariable:
			err = errors.Join(err, unknownVariable(r.name))
		case !known:
			err = errors.Join(err, fmt.Errorf("output variable %q has the frequency %q; use never, once, daily, weekly, monthly or yearly",
				output.Name, output.Frequency))
		case r.everyDays == 0:
		case r.name == stateVariable:
			states = true
		case earlier >= 0:
			other := &requests[earlier]
			other.everyDays, other.brokenDown = min(other.everyDays, r.everyDays), other.brokenDown || r.brokenDown
		default:
			requests = append(requests, r)
		}
	}
	return requests, states, err
}

func unknownVariable(name string) error {
	if nearest := tomlx.Nearest(name, slices.Sorted(maps.Keys(variables))); nearest != "" {
		return fmt.Errorf("unknown output variable %q; did you mean %q?", name, nearest)
	}
	return fmt.Errorf("unknown output variable %q; correct it or remove its <output>", name)
}
