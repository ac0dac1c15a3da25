package runner

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/hato-epi/hato/internal/manifest"
)

func (p *Plan) fingerprint(build string, s *Step) (err error) {
	if s.Record.Settings, err = json.Marshal(s.Settings); err != nil {
		return fmt.Errorf("%s: %w", s, err)
	}
	hash := func(settings []byte, of func(earlier *Step) string) string {
		sum := sha256.New()
		fmt.Fprintf(sum, "%q %q %q %s", build, s.Record.Stage, s.Record.Scenario, settings)
		for _, path := range s.Inputs {
			fmt.Fprintf(sum, " %q", p.hashInput(path))
		}
		for _, earlier := range s.After {
			fmt.Fprintf(sum, " %q", of(earlier))
		}
		return hex.EncodeToString(sum.Sum(nil))
	}
	exactly := func(earlier *Step) string { return earlier.Record.Fingerprint }
	s.Record.Fingerprint = hash(s.Record.Settings, exactly)
	identity := func(earlier *Step) string { return earlier.identity }
	if !s.Resumable() {
		s.identity = hash(s.Record.Settings, identity)
		s.Record.Basis = hash(s.Record.Settings, func(earlier *Step) string { return earlier.Record.Basis })
		return nil
	}
	outbreaks, err := json.Marshal(s.Resume.Outbreaks)
	if err != nil {
		return err
	}
	s.identity = hash(outbreaks, identity)
	// Outbreaks that rest on another scenario do change with its number of iterations.
	basis, err := json.Marshal(s.Resume.Basis)
	s.Record.Basis = hash(basis, identity)
	return err
}

func (p *Plan) hashInput(path string) string {
	for _, input := range p.Inputs {
		if input.Path == path {
			return input.SHA256
		}
	}
	p.Inputs = append(p.Inputs, manifest.Input{Path: path, SHA256: HashFile(p.Project.Resolve(path))})
	return p.Inputs[len(p.Inputs)-1].SHA256
}

// HashFile returns "" for a file that cannot be read. Its stage then runs, and says what is wrong with it.
func HashFile(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
