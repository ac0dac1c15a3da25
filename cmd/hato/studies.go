package main

// Each study adds its command, keys, views and section of the report when it is imported.
import (
	_ "github.com/hato-epi/hato/study/calibrate"
	_ "github.com/hato-epi/hato/study/compare"
	_ "github.com/hato-epi/hato/study/introduction"
	_ "github.com/hato-epi/hato/study/sensitivity"
	_ "github.com/hato-epi/hato/study/surveillance"
	_ "github.com/hato-epi/hato/study/vaccination"
)
