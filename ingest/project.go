package ingest

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hato-epi/hato/internal/tomlx"
)

// A Project is a checked project file.
type Project struct {
	// Path is the project file itself.
	Path string `toml:"-"`
	root *tomlx.Node

	Title  string `toml:"title"`
	Seed   uint64 `toml:"seed" default:"1"`
	Output string `toml:"output" default:"out"`
	// MadeUp labels every result as resting on made-up data.
	MadeUp bool `toml:"made_up"`
	// MajorFarms is the least number of infected farms in a major epidemic.
	MajorFarms int `toml:"major_farms" min:"2" max:"1000000000" default:"150"`

	Boundaries   *BoundariesSpec   `toml:"boundaries"`
	AreaTables   []AreaTableSpec   `toml:"area_table"`
	Census       []CensusSpec      `toml:"census"`
	Register     *RegisterSpec     `toml:"register"`
	Population   PopulationSpec    `toml:"population" default:"{}"`
	Movements    []MovementsSpec   `toml:"movements"`
	Gravity      *GravitySpec      `toml:"gravity"`
	Network      NetworkSpec       `toml:"network" default:"{}"`
	Map          MapSpec           `toml:"map" default:"{}"`
	Report       ReportSpec        `toml:"report" default:"{}"`
	Compare      *CompareSpec      `toml:"compare"`
	Surveillance *SurveillanceSpec `toml:"surveillance"`
	Sensitivity  *SensitivitySpec  `toml:"sensitivity"`
	Calibrate    *CalibrateSpec    `toml:"calibrate"`
	Risk         RiskSpec          `toml:"risk"`
	Scenarios    []Scenario        `toml:"-"`
}

// Resolve returns where a path of the project file points.
func (p *Project) Resolve(path string) string { return p.input().Resolve(path) }

// ReadProject reads a project file, or the hato.toml of a folder, and reports all its mistakes at once.
// Settings are laid over it.
func ReadProject(path string, settings ...Setting) (*Project, error) {
	project, err := ReadDraftProject(path, settings...)
	if err != nil {
		return nil, err
	}
	return project, nil
}

// ReadDraftProject is ReadProject, but beside the mistakes it returns what could be read, if anything.
// Such a project is fit only for finding more problems.
func ReadDraftProject(path string, settings ...Setting) (*Project, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "hato.toml")
	}
	text, err := readAtMost(path, mostProjectBytes+1)
	if len(text) > mostProjectBytes {
		return nil, &Problem{File: path, Message: "a project file is at most 4 MiB; name the .toml file, and keep long lists in tables"}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &Problem{File: path, Message: "there is no such project file; name one, or start one with: hato init DIR"}
	} else if err != nil {
		return nil, err
	}
	root, err := tomlx.Parse(path, text)
	if err == nil {
		root, err = apply(root, "the command line", settings)
	}
	if err != nil {
		return nil, err
	}
	if err := openQuestions(root, ""); err != nil {
		return nil, err
	}
	project := &Project{Path: path, root: root}
	apart, studiesErr := checkStudyKeys(root)
	apart = append(apart, "scenario")
	_, rest := root.Split(apart)
	err = errors.Join(tomlx.Decode(rest, "", project, apart...), studiesErr)
	if len(project.Census) == 0 && project.Population.shapesCensus() {
		err = errors.Join(err, root.Get("population").Errorf("population", "without a [[census]] no farms are made, so only [[population.type]] applies; remove the other keys"))
	}
	if list := root.Get("scenario"); list != nil {
		var scenarioErr error
		project.Scenarios, scenarioErr = project.readScenarios(list)
		err = errors.Join(err, scenarioErr)
	}
	return project, err
}

const mostProjectBytes = 4 << 20

func readAtMost(path string, bytes int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, bytes))
}
