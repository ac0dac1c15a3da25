package data_test

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/data"
)

func TestEveryExampleFolderIsListedAndHasAProjectFile(t *testing.T) {
	folders, err := os.ReadDir("examples")
	if err != nil {
		t.Fatal(err)
	}
	if len(folders) != len(data.Examples()) {
		t.Errorf("%d folders for the examples %v", len(folders), data.Examples())
	}
	for _, folder := range folders {
		files, err := data.Example(folder.Name())
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(files, func(f data.File) bool { return f.Name == "hato.toml" }) {
			t.Errorf("%s has no hato.toml", folder.Name())
		}
	}
}

func TestEveryFileOfTheDefaultExampleSaysItIsMadeUp(t *testing.T) {
	files, err := data.Example("")
	if err != nil || len(files) != 3 {
		t.Fatalf("got %d files and error %v, want 3 files", len(files), err)
	}
	for _, file := range files {
		if !bytes.Contains(bytes.ToLower(file.Content[:400]), []byte("made-up")) {
			t.Errorf("%s does not open by saying that it is made-up", file.Name)
		}
	}
}

func TestUnknownExampleIsRefused(t *testing.T) {
	for _, name := range []string{"chile", ".", "demo/../colombia"} {
		_, err := data.Example(name)
		if err == nil || !strings.Contains(err.Error(), `no example "`+name+`": choose one of demo, colombia`) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
