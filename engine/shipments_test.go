package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
)

func TestResampledShipmentsFollowTheLinksShares(t *testing.T) {
	pop := inRow(0, 100, 200, 300)
	net := shipping(pop,
		network.Shipment{Origin: 0, Destination: 1}, network.Shipment{Origin: 0, Destination: 1},
		network.Shipment{Origin: 3, Destination: 2}, network.Shipment{Day: 1, Origin: 0, Destination: 2})
	trial := newTrial(t, pop, net, clinicalAtOnce, "stop.max_days = 1\nshipments.mode = 'resample'")
	// The day has 3 shipments or 1 on average, of which the first link has half.
	trial.expectRate("the busy link", 1-(math.Exp(-1.5)+math.Exp(-0.5))/2, befalls(Infected, 1))
}

func TestMarketsMixAndSlaughterhousesEnd(t *testing.T) {
	pop := inRow(0, 100, 200, 300)
	const middle = 3
	net := shipping(pop,
		network.Shipment{Origin: 0, Destination: middle, Animals: 1}, network.Shipment{Origin: 2, Destination: middle, Animals: 9},
		network.Shipment{Origin: middle, Destination: 1, Animals: 4})
	for _, c := range []struct {
		role network.Role
		rule string
		want float64
	}{
		{network.Market, "", 0.4},
		{network.Market, "shipments.market_infections = 1", 1 - 6.0/10*5/9},
		{network.Slaughterhouse, "", 0},
	} {
		net.Holdings[middle].Role = c.role
		trial := newTrial(t, pop, net, clinicalAtOnce, "stop.max_days = 1\n[shipments]", c.rule)
		trial.expectRate("the buyer "+c.rule, c.want, befalls(Infected, 1))
		trial.expectRate("the place in the middle", 0, befalls(Infected, middle))
	}
}

func TestAnimalsLeaveAMarketOnLaterDays(t *testing.T) {
	pop := inRow(0, 100, 200)
	net := shipping(pop, network.Shipment{Origin: 0, Destination: 2, Animals: 5}, network.Shipment{Day: 2, Origin: 2, Destination: 1, Animals: 5})
	net.Holdings[2].Role = network.Market
	// The first shipment falls on day 1, 2 or 3.
	newTrial(t, pop, net, clinicalAtOnce, "stop.max_days = 3\nshipments.market_days = 2").expectRate("in time", 1.0/3, befalls(Infected, 1))
	newTrial(t, pop, net, clinicalAtOnce, "stop.max_days = 9\nshipments.market_days = 1").expectRate("too late", 0, befalls(Infected, 1))
}
