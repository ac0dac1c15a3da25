package ingest

// A CompareSpec is the [compare] table of the project file.
type CompareSpec struct{}
