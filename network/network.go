// Package network holds the movements between farms, and their measures.
package network

// NoFarm is the Farm of a holding that is not in the population.
const NoFarm = -1

// A Role says what a holding does with the animals that it receives.
type Role uint8

// The roles. A market sends mixed animals on; a slaughterhouse is a dead end.
const (
	Keeper Role = iota
	Market
	Slaughterhouse
)

// A Holding is a place that sends or receives animals.
type Holding struct {
	ID   string
	Farm int32 // index into the population's farms, or NoFarm
	Role Role
}

// A Shipment is one movement of animals.
type Shipment struct {
	Day         int32 // days since 1970-01-01
	Origin      int32 // index into Network.Holdings
	Destination int32
	Animals     int32
	Vehicle     int32  // index into Network.Vehicles
	Species     uint16 // index into Network.Species
	Purpose     uint16 // index into Network.Purposes
	// Generated marks a shipment drawn from the gravity model: no certificate records it.
	Generated bool
	// Assigned marks a shipment whose record names an area: the farm at that end is drawn, not known.
	Assigned bool
}

// A Network is the shipments of a period. The name lists hold "" for what the records leave unsaid.
type Network struct {
	Holdings  []Holding
	Shipments []Shipment // in the order of their days
	Species   []string
	Purposes  []string
	Vehicles  []string
}
