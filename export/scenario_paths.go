package export

// ScenarioPaths returns the files that the stage simulate, costs or reproduction writes for a scenario.
func ScenarioPaths(stage, scenario string, iterations int) (paths []string) {
	if stage == "reproduction" {
		return []string{place{scenario, "farms"}.file(stage).Path}
	}
	for _, batch := range Batches(iterations) {
		switch stage {
		case "costs":
			paths = append(paths, batchPlace(scenario, batch).file(stage).Path)
		case "simulate":
			for _, file := range BatchFiles(scenario, batch) {
				paths = append(paths, file.Path)
			}
		}
	}
	return paths
}
