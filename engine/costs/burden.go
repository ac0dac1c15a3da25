package costs

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// A Measure is a quantity that Be-FAST's costs rest on.
type Measure uint8

// The measures.
const (
	// By species and category, and the first by area too.
	culledHead Measure = iota
	immobilisedHeadDays
	// By production type.
	culledHeadOfType
	emptyHeadDays
	sampledHead
	focusDays
	blockedFarmDays
	missedShipments
	// For the whole outbreak.
	alertDays
	outbreakDays
)

// MeasureNames gives the names in the burden table, indexed by Measure.
func MeasureNames() []string {
	return []string{
		"culled_head", "immobilised_head_days", "culled_head_of_type", "empty_head_days", "sampled_head",
		"focus_days", "blocked_farm_days", "missed_shipments", "alert_days", "outbreak_days",
	}
}

const none = -1

// A Burden is how much of a measure fell on some animals. An index that does not apply is -1.
type Burden struct {
	Measure                       Measure
	Type, Species, Category, Area int32
	Quantity                      float64
}

// A BurdenMeter counts the burdens of outbreaks. It knows no prices, and workers may share one.
type BurdenMeter struct {
	p         *population.Population
	serology  *params.Serology
	firstHerd []int32
	// shipmentsPerDay counts those that a farm sends or receives; it is nil without a network.
	shipmentsPerDay []float32
	zoneDays        int
	horizonDays     int
	// restockDays is the mean wait, or infinite where farms stay empty.
	restockDays float64
	scratch     sync.Pool
}

// NewBurdenMeter makes the meter of a model's outbreaks. The network may be nil.
func NewBurdenMeter(model *params.Model, p *population.Population, net *network.Network) *BurdenMeter {
	m := &BurdenMeter{p: p, serology: model.Serology, firstHerd: make([]int32, len(p.Farms)+1)}
	m.horizonDays, m.restockDays = HorizonDays(model), math.Inf(1)
	for _, herd := range p.Herds {
		m.firstHerd[herd.Farm+1]++
	}
	for farm := range p.Farms {
		m.firstHerd[farm+1] += m.firstHerd[farm]
	}
	for _, zone := range []*params.TimedZone{model.ProtectionZone, model.SurveillanceZone} {
		if zone != nil && zone.Enabled {
			m.zoneDays = max(m.zoneDays, zone.Days)
		}
	}
	if restocks(model) {
		m.restockDays = max(meanOf(model.Culling.RestockDays), 0)
	}
	if net != nil && len(net.Shipments) > 0 {
		days := float32(net.Shipments[len(net.Shipments)-1].Day - net.Shipments[0].Day + 1)
		m.shipmentsPerDay = make([]float32, len(p.Farms))
		for _, s := range net.Shipments {
			for _, end := range [2]int32{s.Origin, s.Destination} {
				if farm := net.Holdings[end].Farm; farm != network.NoFarm {
					m.shipmentsPerDay[farm] += 1 / days
				}
			}
		}
	}
	m.scratch.New = func() any {
		return &burdenReading{
			BurdenMeter: m, status: make([]farmStatus, len(p.Farms)), culled: map[[3]int32]float64{},
			culledDay: make([]int32, len(p.Farms)),
			headDays:  make([]float64, len(p.Species)*len(p.Categories)), byType: make([][alertDays]float64, len(p.Types)),
		}
	}
	return m
}

func meanOf(d *params.Distribution) (mean float64) {
	const steps = 1000
	for i := range steps {
		mean += d.Quantile((float64(i) + 0.5) / steps)
	}
	return mean / steps
}

// A burdenReading adds up spells as the sum of their ends less the sum of their starts.
type burdenReading struct {
	*BurdenMeter
	// after is the first day after the outbreak, and end the first on which nothing is counted.
	after, end float64
	status     []farmStatus
	culledDay  []int32
	culled     map[[3]int32]float64 // by species, category and area
	headDays   []float64            // by species and category
	byType     [][alertDays]float64
}

// A farmStatus counts the zones that hold a farm in its high bits.
type farmStatus uint8

const (
	isEmpty farmStatus = 1 << iota
	isBlocked
	startedEmpty // before the outbreak, so that nothing is lost
	oneZone
)

func (s farmStatus) immobilised() bool { return s >= oneZone && s&(isEmpty|startedEmpty) == 0 }

// Measure appends an outbreak's burdens above zero. Spells that outlast the outbreak are counted to their end, or
// to the horizon if that comes first. Controls that have no end of their own are lifted with the outbreak.
func (m *BurdenMeter) Measure(burdens []Burden, o *engine.Outbreak) []Burden {
	r := m.scratch.Get().(*burdenReading)
	defer m.scratch.Put(r)
	r.after = float64(o.Totals.DurationDays + 1)
	r.end = max(r.after, float64(m.horizonDays+1))
	for i := range o.Events {
		switch event := &o.Events[i]; {
		case event.Day > o.Totals.DurationDays:
			r.restockBy(event.Farm, min(float64(event.Day), r.end))
			r.follow(event)
		case event.Day > 0:
			r.follow(event)
		case event.Kind == engine.Culled:
			r.status[event.Farm] = startedEmpty
		}
	}
	for i := range o.Events {
		if farm := o.Events[i].Farm; r.status[farm] != 0 {
			r.change(farm, r.status[farm]%oneZone, r.after)
			if r.status[farm]&isEmpty != 0 {
				r.change(farm, 0, r.restockDay(farm))
			}
			r.change(farm, 0, r.after)
		}
	}
	if first := o.Totals.FirstDetectionDay; first > 0 && first < o.Totals.DurationDays {
		burdens = append(burdens, Burden{alertDays, none, none, none, none, float64(o.Totals.DurationDays - first)})
	}
	return r.drain(append(burdens, Burden{outbreakDays, none, none, none, none, float64(o.Totals.DurationDays)}))
}

// restockDay is when a farm that is empty at the outbreak's end stops losing.
func (r *burdenReading) restockDay(farm int32) float64 {
	return min(max(r.after, float64(r.culledDay[farm]+1)+r.restockDays), r.end)
}

// restockBy fills an empty farm if its wait is over by a day after the outbreak: its zone may still stand.
func (r *burdenReading) restockBy(farm int32, day float64) {
	if status := r.status[farm]; status&isEmpty != 0 && r.restockDay(farm) <= day {
		r.change(farm, status&^(isEmpty|isBlocked), r.restockDay(farm))
	}
}

func (r *burdenReading) follow(event *engine.Event) {
	status, day := r.status[event.Farm], min(float64(event.Day), r.end)
	switch farm := &r.p.Farms[event.Farm]; event.Kind {
	case engine.EnteredZones:
		r.change(event.Farm, status+oneZone, day)
	case engine.LeftZones:
		r.change(event.Farm, status-oneZone, day)
	case engine.Restocked:
		r.change(event.Farm, status&^(isEmpty|isBlocked|startedEmpty), day)
	case engine.Detected:
		r.byType[farm.Type][focusDays] += min(float64(r.zoneDays), r.end-day-1)
		r.change(event.Farm, status|isBlocked, day+1)
	case engine.Sampled:
		r.byType[farm.Type][sampledHead] += float64(r.serology.SampleSize(farm.Animals))
	case engine.Culled:
		r.change(event.Farm, status|isEmpty|isBlocked, day+1)
		r.culledDay[event.Farm] = event.Day
		r.byType[farm.Type][culledHeadOfType] += float64(farm.Animals)
		for _, herd := range r.herds(event.Farm) {
			r.culled[[3]int32{int32(herd.Species), int32(herd.Category), farm.Area}] += float64(herd.Animals)
		}
	}
}

func (m *BurdenMeter) herds(farm int32) []population.Herd {
	return m.p.Herds[m.firstHerd[farm]:m.firstHerd[farm+1]]
}

// change gives a farm a new status from a day on.
func (r *burdenReading) change(farm int32, next farmStatus, day float64) {
	before := r.status[farm]
	r.status[farm] = next
	signed := func(was bool) float64 {
		if was {
			return day
		}
		return -day
	}
	if before.immobilised() != next.immobilised() {
		days := signed(before.immobilised())
		for _, herd := range r.herds(farm) {
			r.headDays[int(herd.Species)*len(r.p.Categories)+int(herd.Category)] += days * float64(herd.Animals)
		}
	}
	if (before^next)&isEmpty != 0 {
		f := &r.p.Farms[farm]
		r.byType[f.Type][emptyHeadDays] += signed(before&isEmpty != 0) * float64(f.Animals)
	}
	if (before^next)&isBlocked != 0 {
		sums, days := &r.byType[r.p.Farms[farm].Type], signed(before&isBlocked != 0)
		sums[blockedFarmDays] += days
		if r.shipmentsPerDay != nil {
			sums[missedShipments] += days * float64(r.shipmentsPerDay[farm])
		}
	}
}

func (r *burdenReading) drain(burdens []Burden) []Burden {
	add := func(b Burden) {
		if b.Quantity > 1e-6 { // what is left when equal sums cancel
			burdens = append(burdens, b)
		}
	}
	inOrder := func(a, b [3]int32) int {
		return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1]), cmp.Compare(a[2], b[2]))
	}
	for _, key := range slices.SortedFunc(maps.Keys(r.culled), inOrder) {
		add(Burden{culledHead, none, key[0], key[1], key[2], r.culled[key]})
	}
	for i, days := range r.headDays {
		add(Burden{immobilisedHeadDays, none, int32(i / len(r.p.Categories)), int32(i % len(r.p.Categories)), none, days})
	}
	for farmType, sums := range r.byType {
		for measure, quantity := range sums {
			add(Burden{Measure(measure), int32(farmType), none, none, none, quantity})
		}
	}
	clear(r.culled)
	clear(r.headDays)
	clear(r.byType)
	return burdens
}
