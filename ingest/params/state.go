package params

// A State is the condition of a whole farm.
type State uint8

// The states, in NAADSM's order.
const (
	Susceptible State = iota
	Latent
	Subclinical
	Clinical
	NaturallyImmune
	VaccineImmune
	Destroyed
	Dead // from disease
)

func (s State) String() string {
	return [...]string{"susceptible", "latent", "subclinical", "clinical", "naturally_immune", "vaccine_immune", "destroyed", "dead"}[s]
}

// Infected reports whether a farm is latent, subclinical or clinical.
func (s State) Infected() bool { return s >= Latent && s <= Clinical }

// Infectious reports whether a farm is subclinical or clinical.
func (s State) Infectious() bool { return s == Subclinical || s == Clinical }

// An InitialState is how a register says that a farm starts every outbreak.
type InitialState struct {
	Farm  int32 // index into the farms
	State State
	// DaysIn it has already been in the state; DaysLeft it will stay, or 0 to draw that.
	DaysIn, DaysLeft int32
}
