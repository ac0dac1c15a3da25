package params

import (
	"errors"
	"slices"
)

// The criteria by which a queue is served.
const (
	ByReason = "reason"
	ByType   = "type"
	ByWait   = "wait"
)

// An Order lists the three criteria, the most important first. Rules' priority numbers, lowest first,
// rank the reasons and types.
type Order []string

// Check refuses anything but the three criteria.
func (o Order) Check() error {
	if !slices.Equal(slices.Sorted(slices.Values(o)), []string{ByReason, ByType, ByWait}) {
		return errors.New(`list "reason", "type" and "wait" once each, the most important first`)
	}
	return nil
}

// Culling destroys farms, as far as each day's capacity goes.
type Culling struct {
	Switch
	// Probability is that of a detected farm being culled; a type that is not named is spared.
	Probability PerType[float64] `toml:"probability" min:"0" max:"1"`
	Priority    PerType[int]     `toml:"priority" min:"0" max:"1000000"`
	// CleanupPriority asks for farms found dead from disease to be cleared.
	CleanupPriority PerType[int] `toml:"cleanup_priority" min:"0" max:"1000000"`
	// DelayDays is the least wait of each farm; StartDays that of the programme, from the first detection.
	DelayDays Distribution `toml:"delay_days"`
	StartDays int          `toml:"start_days" min:"0" max:"36500"`
	// Capacity is in farms a day. CapacityByDay, by days since the first detection, replaces it.
	// Without either there is no limit.
	Capacity      *Distribution `toml:"capacity" min:"0"`
	CapacityByDay Chart         `toml:"capacity_by_day"`
	Order         Order         `toml:"order" default:"['reason', 'type', 'wait']"`
	// QueueWithoutQuarantine leaves waiting farms to the restrictions, as Be-FAST does.
	QueueWithoutQuarantine bool `toml:"queue_without_quarantine"`
	// Without RestockDays, or with StayEmpty, a culled farm is never restocked.
	RestockDays *Distribution `toml:"restock_days"`
	StayEmpty   bool          `toml:"stay_empty"`
}

// A Ring takes in the farms of the To types around a detected farm of the From types.
type Ring struct {
	Pair
	RadiusKm float64 `toml:"radius_km,required" min:"0"`
	Priority int     `toml:"priority" min:"0" max:"1000000" default:"1"`
}

// Which detected farms a ring vaccinates.
const (
	AllDetected   = "all"
	NoDetected    = "none"
	OtherDetected = "others" // all but the one at its centre
)

// A VaccinationRing asks for the farms in a ring to be vaccinated.
type VaccinationRing struct {
	Ring
	MinDaysBetween int    `toml:"min_days_between" min:"0"`
	Detected       string `toml:"detected" oneof:"all,none,others" default:"others"`
}

// Vaccination is the programme that serves the vaccination rings.
type Vaccination struct {
	Switch
	// StartDetections is the number of detected farms at which rings begin.
	StartDetections int `toml:"start_detections" min:"0" default:"1"`
	// CapacityByDay is in farms a day, by days since the first detection; without it there is no limit.
	CapacityByDay Chart `toml:"capacity_by_day"`
	Order         Order `toml:"order" default:"['reason', 'type', 'wait']"`
}

// A Vaccine makes a susceptible farm immune after a delay. It does nothing for types without ImmuneDays.
type Vaccine struct {
	DelayDays  PerType[Distribution] `toml:"delay_days"`
	ImmuneDays PerType[Distribution] `toml:"immune_days,required"`
}

// Prophylaxis vaccinates a share of the farms before the outbreak, each at some time in the last IntervalDays.
type Prophylaxis struct {
	Switch
	Share        PerType[Distribution] `toml:"share,required"`
	IntervalDays PerType[Distribution] `toml:"interval_days,required"`
	// These replace the vaccine's own.
	DelayDays  PerType[Distribution] `toml:"delay_days"`
	ImmuneDays PerType[Distribution] `toml:"immune_days"`
}

// A Zone is one of NAADSM's: circles around each focus that merge, absorb what they enclose, and never end.
// Zones are listed from the strictest outwards. One of radius 0 names the background.
type Zone struct {
	Name     string  `toml:"name,required"`
	RadiusKm float64 `toml:"radius_km,required" min:"0"`
	// Detection multiplies the probability of noticing disease; default 1.
	Detection PerType[float64] `toml:"detection" min:"0"`
	// These replace the contact rules' multipliers for sources in the zone.
	DirectMultiplier   PerType[Chart] `toml:"direct_multiplier"`
	IndirectMultiplier PerType[Chart] `toml:"indirect_multiplier"`
}

// OnDetection says what follows for a detected farm, besides culling.
type OnDetection struct {
	Quarantine PerType[bool] `toml:"quarantine"`
	ZoneFocus  PerType[bool] `toml:"zone_focus"`
}
