// Package pipeline runs a project from its raw files to its report, as the command hato does.
//
// [Run] and [Check] are all that most programs need. Read the results with the package sql.
//
// The pipeline knows no study. To run a project that asks for one, import its package:
//
//	import _ "github.com/hato-epi/hato/study/compare"
//
// [Study], [Task], [Job] and [Setup] are how those packages join in.
package pipeline
