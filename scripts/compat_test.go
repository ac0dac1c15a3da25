package scripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// toyProgram answers what list-names asks, in the form that Hato does.
const toyProgram = `#!/bin/sh
case "$*" in
--help) printf 'Available Commands:\n  run   Run it\n\nFlags:\n  -h, --help   help\n' ;;
"run --help") printf 'Flags:\n  -w, --workers int   how many\n      --seed int   which\n' ;;
"__complete presets "*) printf 'fmd\n:4\n' ;;
"__complete init "*) printf 'demo\n:4\n' ;;
sql*) printf 'kind,name,field\nview,daily,,,\nview,daily,latent,,\nquery,curve,,,\nquery,curve,measure,,\n' ;;
esac
`

// toyKeys has ' for the back quotes of docs/keys.md.
const toyKeys = "## 'census'\n\n| ['unmatched'](census.md) | text among drop, stop |  |\n"

// A toy is a small repository with the real scripts.
type toy struct {
	*testing.T
	root string
}

func newToy(t *testing.T) toy {
	r := toy{t, t.TempDir()}
	for _, script := range []string{"compat", "list-names"} {
		text, err := os.ReadFile(script)
		if err != nil {
			t.Fatal(err)
		}
		r.write("scripts/"+script, string(text))
	}
	return r
}

func (r toy) write(name, text string) {
	path := filepath.Join(r.root, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		r.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		r.Fatal(err)
	}
}

func (r toy) run(passes bool, script, says string) {
	r.Helper()
	command := exec.Command("bash", "-ec", script)
	command.Dir = r.root
	if output, err := command.CombinedOutput(); (err == nil) != passes || !strings.Contains(string(output), says) {
		r.Errorf("%s: want success %t and %q; got %v and:\n%s", script, passes, says, err, output)
	}
}

func TestCompatNoticesEachKindOfLostName(t *testing.T) {
	r := newToy(t)
	build := func(old, replacement string) {
		r.write("hato", strings.ReplaceAll(toyProgram, old, replacement))
		r.write("docs/keys.md", strings.ReplaceAll(strings.ReplaceAll(toyKeys, old, replacement), "'", "`"))
	}
	build("", "")
	r.run(true, "mkdir scripts/releases; scripts/list-names ./hato docs/keys.md >scripts/releases/first.txt", "")
	build("fmd", `fmd\nadded`)
	r.run(true, "scripts/compat names ./hato", "ok")
	for _, c := range [][3]string{
		{"  run ", "  go ", "command hato run"},
		{"--seed", "--seeds", "flag hato run --seed"},
		{"-w,", "   ", "flag hato run --workers -w"},
		{"unmatched", "unknown", "key census.unmatched"},
		{"drop, ", "", "key census.unmatched = drop"},
		{"fmd", "csf", "preset fmd"},
		{"demo", "trial", "example demo"},
		{"daily", "days", "view daily"},
		{"latent", "exposed", "column daily.latent"},
		{"curve", "line", "query curve"},
		{"measure", "what", "parameter curve.measure"},
	} {
		build(c[0], c[1])
		r.run(false, "scripts/compat names ./hato", "missing: "+c[2]+"\n")
	}
}
