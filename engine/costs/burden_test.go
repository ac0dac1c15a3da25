package costs

import (
	"math"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// Farm 0 keeps 4 calves and 6 cows, farm 1 has 20 cows in another area, and farm 2 has 100 pigs.
var herded = &population.Population{
	Types: []string{"cattle", "pigs"}, Species: []string{"Vacuno", "pigs"}, Categories: []string{"calves", "adult"},
	Farms: []population.Farm{{ID: "a", Animals: 10}, {ID: "b", Animals: 20, Area: 1}, {ID: "c", Animals: 100, Type: 1}},
	Herds: []population.Herd{{Animals: 4}, {Animals: 6, Category: 1}, {Farm: 1, Animals: 20, Category: 1}, {Farm: 2, Animals: 100, Species: 1, Category: 1}},
}

const befastModel = `
treat_as.vacuno = "cattle"
disease = { latent_days = 1, subclinical_days = 1 }
protection_zone = { radius_km = 3, days = 51 }
surveillance_zone = { radius_km = 10, days = 40 }
product_vehicles = { rate = 0.4, probability = 0, max_visits = 4, range_km = 1 }
veterinarians = { rate = 0.1, probability = 0, max_visits = 4, range_km = 1 }
serology.sensitivity = 1
culling.restock_days = 90
[costs]
currency = "XTS"
same_as.calves = "young"
`

func billOf(prices string, table []params.HerdPrice, o *engine.Outbreak) (map[string]float64, error) {
	model, err := params.Parse("test", []byte(befastModel+prices))
	if err != nil {
		return nil, err
	}
	p, err := NewBurdenPrices(model, herded, table)
	if err != nil {
		return nil, err
	}
	// The pig farm has 2 shipments in 8 days.
	net := &network.Network{Holdings: []network.Holding{{Farm: 2}, {Farm: network.NoFarm}}, Shipments: []network.Shipment{{Destination: 1}, {Day: 7, Origin: 1}}}
	meter := NewBurdenMeter(model, herded, net)
	meter.Measure(nil, o) // nothing may be left over for the next outbreak
	bill := map[string]float64{}
	for _, line := range p.Bill(nil, meter.Measure(nil, o), 1, o.Iteration) {
		bill[line.Item] = line.Amount
	}
	return bill, nil
}

func wantBill(t *testing.T, prices string, table []params.HerdPrice, o *engine.Outbreak, want map[string]float64) {
	t.Helper()
	got, err := billOf(prices, table, o)
	if err != nil || len(got) != len(want) {
		t.Fatalf("%v, %v; want %v", got, err, want)
	}
	for item, amount := range want {
		if math.Abs(got[item]-amount) > 1e-6 {
			t.Errorf("%s: %g, want %g", item, got[item], amount)
		}
	}
}

func TestPeruCostsAgainstHandArithmetic(t *testing.T) {
	o := lasting(10, []engine.Event{
		on(3, 0, "entered_zones"), on(3, 1, "entered_zones"), on(3, 2, "entered_zones"),
		on(4, 0, "culled"), on(8, 0, "restocked"), on(10, 1, "culled"), on(17, 0, "left_zones"), on(17, 1, "left_zones"),
	})
	wantBill(t, `
		compensation.per_head = { cattle = { young = 100, default = 500 }, default = 50 }
		immobilisation = { cattle = { young = 3, default = 7 }, pigs = 2 }`, nil, o, map[string]float64{
		"culled_animals": 4*100 + 26*500,
		// Farm 0 on days 3–4 and 8–16, farm 1 on days 3–10, and farm 2, whose zone never ends, to the last day.
		"animals_in_zones": (11*(4*3+6*7) + 8*20*7 + 8*100*2) / 7.0,
	})
	wantBill(t, `compensation.path = "prices.csv"`, []params.HerdPrice{
		{Species: "cattle", PerHead: random.Point(500)}, {Species: "cattle", Areas: []int32{1}, PerHead: random.Point(900)},
		{Species: "vacuno", Category: "Calves", PerHead: random.Point(10)}, {Species: "pigs", PerHead: random.Point(1)},
	}, o, map[string]float64{"culled_animals": 4*10 + 6*500 + 20*900})
}

func TestCompensationHasThePERTMean(t *testing.T) {
	const iterations = 400
	mean := 0.0
	for i := range iterations {
		o := lasting(1, []engine.Event{on(1, 2, "culled")})
		o.Iteration = i
		bill, _ := billOf(`compensation.per_head.default = "pert(10, 20, 90)"`, nil, o)
		mean += bill["culled_animals"] / 100 / iterations
	}
	if sd := math.Sqrt((30 - 10) * (90 - 30) / 7.0); math.Abs(mean-30) > 4*sd/math.Sqrt(iterations) {
		t.Errorf("mean price %g, want (10 + 4 × 20 + 90) / 6", mean)
	}
}

func TestSwineFeverCostsAgainstHandArithmetic(t *testing.T) {
	o := lasting(30, []engine.Event{on(5, 2, "sampled"), on(5, 2, "detected"), on(6, 0, "sampled"), on(7, 2, "culled")})
	o.Totals.FirstDetectionDay = 5
	const blockedDays = 2 + 90
	wantBill(t, `
		[costs.stamping_out]
		indemnity = { pigs = 169, default = 1 }
		cleaning = 1.5
		disinfection = 0.03
		feed_per_day = 0.34
		test = 5.8
		zone_day = 195
		lost_production = 0.25
		animal_transport = 55
		product_transport = 130
		veterinary_visit = 62
		[costs.market]
		start_price = 2
		animal_value = 10
		animals_sold_per_day = 3
		phase = [{ until_day = 7, expected = 1, epidemic = 0.5 }, { until_day = 21, expected = 1.5, epidemic = 1 }, { expected = 1, epidemic = 4 }]`,
		nil, o, map[string]float64{
			"laboratory": (25 + 10) * 5.8, "zones": 51 * 195, "culling_and_cleaning": 150, "disinfection": 3 * 3, "indemnity": 16900,
			"feed": 7 * 34, "lost_production": 90 * 25, "animal_transport": blockedDays * 0.25 * 55,
			"product_transport": blockedDays * 0.4 * 130, "veterinary_visits": blockedDays * 0.1 * 62,
			"price_loss": 30 * (7*(2-1) + 7*(3-1) + 7*(4.5-1) + 4*(4.5-4)),
		})
}

func TestHerdsWithoutAPriceAreRefused(t *testing.T) {
	for prices, want := range map[string]string{
		"compensation.per_head.cattle = 1":                     "no price for pigs (adult)",
		"immobilisation = { catle = 1, default = 1 }":          `did you mean "cattle"`,
		"immobilisation.default = { yong = 1, default = 1 }":   `did you mean "young"`,
		"compensation = { path = 'prices.csv', region = 'x' }": `prices.csv has no price for Vacuno (adult) in the area of farm "b"`,
	} {
		_, err := billOf(prices, []params.HerdPrice{{Species: "default", Areas: []int32{0}, PerHead: random.Point(1)}}, lasting(1, nil))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", prices, err, want)
		}
	}
}
