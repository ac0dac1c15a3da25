package ingest

import "github.com/hato-epi/hato/ingest/internal/movements"

// A Certificate is one recorded movement of animals.
type Certificate struct {
	Day         int32 // days since 1970-01-01
	Origin      int32 // index into Certificates.Holdings
	Destination int32
	Animals     int32
	Vehicle     int32 // index into Certificates.Vehicles
	Owner       int32 // index into Certificates.Owners
	Driver      int32 // index into Certificates.Drivers
	// Shipments is 1 for a certificate. A monthly total has its count of shipments, or 0 if the table gives only head.
	Shipments int32
	Row       int32  // as a spreadsheet shows it
	Species   uint16 // index into Certificates.Species
	Purpose   uint16 // index into Certificates.Purposes
	File      uint16 // index into Certificates.Files
	// MoreDays is 0 for a certificate. A monthly total runs from Day, the first of its month, to Day + MoreDays.
	MoreDays uint8
}

// A HoldingKind says what one end of a movement is.
type HoldingKind uint8

// The kinds. An AreaHolding stands for some farm of the area whose code is its name; it never shares an index with
// a farm of the same name.
const (
	FarmHolding      = HoldingKind(movements.FarmHolding)
	MarketHolding    = HoldingKind(movements.MarketHolding)
	SlaughterHolding = HoldingKind(movements.SlaughterHolding)
	AreaHolding      = HoldingKind(movements.AreaHolding)
)

// Certificates are the rows of every movement table, in the order of files and rows.
// Each name list holds a name once, and "" for what the records leave unsaid.
type Certificates struct {
	List     []Certificate
	Holdings []string
	Kinds    []HoldingKind // one for each holding
	Owners   []string
	Drivers  []string
	Species  []string
	Purposes []string
	Vehicles []string
	Files    []string // as the project file spells them
}

// NoStartDate is the Problem of the issue that records an assumed calendar.
const NoStartDate = movements.NoStartDate

// LongPause is the Problem of the issue that records a long time without movements.
const LongPause = movements.LongPause
