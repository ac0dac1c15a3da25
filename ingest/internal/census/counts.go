package census

// A Measure says what a census count counts.
type Measure string

// The measures of a census.
const (
	MeasureAnimals   Measure = "animals"    // head of the species
	MeasureFarms     Measure = "farms"      // farms that keep it
	MeasureSizeClass Measure = "size_class" // farms that keep from MinHead to MaxHead of it
	MeasureCategory  Measure = "category"   // head of one age and sex category
)

// A Count is one figure of a census, checked and joined to its area.
type Count struct {
	File    string
	Row     int
	Area    string
	Species string
	Measure Measure
	Label   string // the size class or category
	MinHead int
	MaxHead int // 0 for an open class
	Value   int64
}
