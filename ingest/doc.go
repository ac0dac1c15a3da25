// Package ingest turns users' files into checked values: the project file, tables and boundaries.
//
// It holds the project file's schema and the scenarios. The readers of boundaries, censuses, registers and movements
// have a package each in ingest/internal. To add a key to one, add a field to its table here, such as [CensusSpec],
// and a field of the same name to the Spec of the reader.
//
// What cannot be used is a [Problem], and stops the run. What was dropped, repaired or assumed is an [Issue].
package ingest
