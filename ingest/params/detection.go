package params

// Reporting is NAADSM's detection by farmers and their veterinarians.
type Reporting struct {
	Switch
	// Signs and Deaths are the daily probability of noticing, by days that the farm has been clinical or dead.
	Signs  PerType[Chart] `toml:"signs"`
	Deaths PerType[Chart] `toml:"deaths"`
	// Report is the probability of telling the authorities, by days since the first detection.
	Report PerType[Chart] `toml:"report"`
	// ReportDeaths, where given, replaces Report for dead farms.
	ReportDeaths PerType[Chart] `toml:"report_deaths"`
}

// A Trace follows one kind of a detected farm's contacts in one direction.
type Trace struct {
	Switch
	// These go by the detected farm's type, unless ByFoundFarm. Types without PeriodDays are not traced.
	PeriodDays  PerType[int]          `toml:"period_days" min:"0" max:"36500"`
	Success     PerType[float64]      `toml:"success" min:"0" max:"1"`
	DelayDays   PerType[Distribution] `toml:"delay_days"`
	ByFoundFarm bool                  `toml:"by_found_farm"`
	// What is done goes by the found farm's type; a type that is not named is spared it.
	Quarantine PerType[bool] `toml:"quarantine"`
	// ExamMultiplier asks for an exam, and scales the probability of noticing signs in it.
	ExamMultiplier PerType[float64] `toml:"exam_multiplier" min:"0"`
	// Test asks for a test when the exam finds no signs.
	Test         PerType[bool] `toml:"test"`
	CullPriority PerType[int]  `toml:"cull_priority" min:"0" max:"1000000"`
	ZoneFocus    PerType[bool] `toml:"zone_focus"`
}

// Test is the diagnostic test of traced farms. Types without a Sensitivity are not tested.
type Test struct {
	Sensitivity PerType[float64]      `toml:"sensitivity,required" min:"0" max:"1"`
	Specificity PerType[float64]      `toml:"specificity" min:"0" max:"1" default:"1"`
	DelayDays   PerType[Distribution] `toml:"delay_days"`
}
