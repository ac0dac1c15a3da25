package naadsm

import (
	"strconv"

	"github.com/hato-epi/hato/engine"
)

func (all catalogue) addLists() {
	all["exposures"] = list(exposures, true)
	all["infections"] = list(infections, true)
	all["detections"] = list(detections, false)
	all["destructions"] = list(destructions, false)
	all["vaccinations"] = list(vaccinations, false)
}

// list names the farms of a topic's events since the last report, by their place in the herd file from 0.
func list(t *topic, withSource bool) variable {
	return func(s *sheet, r request) {
		add := func(name string, wanted func(engine.Cause) bool) {
			var items []byte
			s.onRun = append(s.onRun, func() { items = items[:0] })
			s.follow(t, func(event *engine.Event) {
				if !wanted(event.Cause) {
					return
				}
				if len(items) > 0 {
					items = append(items, ',')
				}
				if withSource && event.Source != engine.NoFarm {
					items = append(strconv.AppendInt(items, int64(event.Source), 10), "->"...)
				}
				items = strconv.AppendInt(items, int64(event.Farm), 10)
			})
			s.addText(r, name, func(row []byte) []byte {
				row = appendField(row, string(items))
				items = items[:0]
				return row
			})
		}
		add(r.name, func(engine.Cause) bool { return true })
		if r.brokenDown {
			for _, why := range t.reasons {
				add(r.name+why.label, why.covers)
			}
		}
	}
}
