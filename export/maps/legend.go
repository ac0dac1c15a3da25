package maps

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
)

// A legendEntry with no colour is a heading.
type legendEntry struct {
	colour color.NRGBA
	label  string
}

// legend returns the units, and the entries from the highest class down.
func (m *Map) legend() (units string, entries []legendEntry) {
	smallest := math.Inf(1)
	for _, limit := range m.limits {
		smallest = min(smallest, math.Abs(limit))
	}
	units, scale := readableScale(m.labels.Units, smallest)
	threshold := formatNumber(m.style.Threshold*scale, 10)
	if m.style.Threshold > 0 && m.classesUpToThreshold() < len(m.limits) {
		entries = append(entries, legendEntry{label: "Above " + threshold})
	} else if m.style.Threshold > 0 {
		entries = append(entries, legendEntry{label: "Nowhere above " + threshold})
	}
	for class, label := range slices.Backward(m.classLabels(scale)) {
		if m.style.Threshold > 0 && class == m.classesUpToThreshold()-1 && class < len(m.limits)-1 {
			entries = append(entries, legendEntry{label: threshold + " or less"})
		}
		entries = append(entries, legendEntry{m.colours[class], label})
	}
	entries = append(entries, legendEntry{emptyLand, "0"})
	if m.hasGaps() {
		entries = append(entries, legendEntry{noValue, cmp.Or(m.labels.NoValue, m.noValue)})
	}
	return units, entries
}

func (m *Map) classLabels(scale float64) []string {
	edges := append([]float64{m.floor}, m.limits...)
	// When nothing passes the threshold, a top class that ran up to it would overstate the highest values.
	if m.style.Threshold > 0 && m.classesUpToThreshold() == len(m.limits) && len(m.style.Breaks) == 0 {
		sizes, _ := m.magnitudes()
		if len(sizes) > 0 {
			edges[len(edges)-1] = slices.Max(sizes)
		}
	}
	for i := range edges {
		edges[i] *= scale
	}
	fixed, digits := len(m.style.Breaks) > 0, 2
	if fixed {
		digits = 10 // as the user wrote them
	}
	texts, labels := limitTexts(edges, digits), make([]string, len(m.limits))
	for i := range labels {
		switch from, to := texts[i], texts[i+1]; {
		case m.style.OutOf > 0 && !fixed && edges[i+1]-edges[i] == 1:
			labels[i] = fmt.Sprintf("%g of %d", edges[i+1], m.style.OutOf)
		case m.style.OutOf > 0 && !fixed:
			labels[i] = fmt.Sprintf("%g – %g of %d", edges[i]+1, edges[i+1], m.style.OutOf)
		case i == len(labels)-1 && (fixed || m.signed) && m.limits[i] != m.style.Threshold:
			labels[i] = "> " + from
		case i == 0 && m.signed:
			labels[i] = "< " + to
		case m.signed:
			labels[i] = from + " to " + to
		case i == 0:
			labels[i] = "> 0 – " + to
		default:
			labels[i] = from + " – " + to
		}
	}
	return labels
}

func (m *Map) describeMethod() string {
	if len(m.limits) == 0 {
		return "Nothing to show: no place has a value other than zero."
	}
	text := "Fisher-Jenks classes"
	if len(m.style.Breaks) > 0 {
		text = "Fixed classes"
	} else if m.style.OutOf > 0 {
		text = "Classes of counts"
	} else if m.style.Quantile {
		text = "Quantile classes"
	}
	if m.signed {
		text += ", mirrored about zero"
	}
	if m.style.Threshold > 0 {
		text += fmt.Sprintf(", with a limit at %g", m.style.Threshold)
	}
	if m.frame != nil {
		text = fmt.Sprintf("%s; radius %g km, cells of %g km. %s", m.method, m.frame.bandwidthKm, m.frame.grid.CellKm, text)
	}
	return text + ". Equal-area projection."
}
