package ingest

// An IntroductionSpec is the [risk.introduction] table of the project file.
type IntroductionSpec struct{}
