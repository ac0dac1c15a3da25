// Package ingest turns users' files into checked values: the project file, tables and boundaries.
//
// What cannot be used is a [Problem], and stops the run. What was dropped, repaired or assumed is an [Issue].
package ingest
