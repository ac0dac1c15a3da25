package data

import (
	"embed"
	"strings"
)

//go:embed presets/*.toml
var presets embed.FS

// Presets lists the names of the built-in parameter sets.
func Presets() []string {
	entries, _ := presets.ReadDir("presets")
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	return names
}

// Preset returns a built-in parameter set as TOML, with the source of each value in comments.
func Preset(name string) (text []byte, found bool) {
	text, err := presets.ReadFile("presets/" + name + ".toml")
	return text, err == nil
}
