package movements

// A Certificate has the fields of ingest.Certificate, which explains them.
type Certificate struct {
	Day         int32 // days since 1970-01-01
	Origin      int32 // index into Certificates.Holdings
	Destination int32
	Animals     int32
	Vehicle     int32 // index into Certificates.Vehicles
	Owner       int32 // index into Certificates.Owners
	Driver      int32 // index into Certificates.Drivers
	Shipments   int32
	Row         int32  // as a spreadsheet shows it
	Species     uint16 // index into Certificates.Species
	Purpose     uint16 // index into Certificates.Purposes
	File        uint16 // index into Certificates.Files
	MoreDays    uint8
}

// A HoldingKind says what one end of a movement is.
type HoldingKind uint8

// The kinds, which ingest explains.
const (
	FarmHolding HoldingKind = iota
	MarketHolding
	SlaughterHolding
	AreaHolding
)

// Certificates has the fields of ingest.Certificates, which explains them.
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

// A Register is what is known of the farms beforehand. IDs, Type and Animals have an entry for each.
type Register struct {
	IDs     []string
	Type    []uint16 // index into Types
	Animals []int32
	Types   []string
}
