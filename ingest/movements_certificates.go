package ingest

// A Certificate is one recorded movement of animals.
type Certificate struct {
	Day         int32 // days since 1970-01-01
	Origin      int32 // index into Certificates.Holdings
	Destination int32
	Animals     int32
	Vehicle     int32  // index into Certificates.Vehicles
	Row         int32  // as a spreadsheet shows it
	Species     uint16 // index into Certificates.Species
	Purpose     uint16 // index into Certificates.Purposes
	File        uint16 // index into Certificates.Files
}

// Certificates are the rows of every movement table, in the order of files and rows.
// Each name list holds a name once, and "" for what the records leave unsaid.
type Certificates struct {
	List     []Certificate
	Holdings []string
	Species  []string
	Purposes []string
	Vehicles []string
	Files    []string // as the project file spells them
}
