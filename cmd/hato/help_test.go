package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func eachCommand(use func(*cobra.Command)) {
	root := newRoot()
	root.SetOut(io.Discard)
	addOwnCommands(root)
	for queue := []*cobra.Command{root}; len(queue) > 0; queue = append(queue[1:], queue[0].Commands()...) {
		use(queue[0])
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	eachCommand(func(command *cobra.Command) {
		help := hato(t, append(strings.Fields(command.CommandPath())[1:], "--help")...).want(t, exitOK).stdout
		if _, examples, _ := strings.Cut(help, "Examples:"); !strings.Contains(command.Example, command.CommandPath()) || !strings.Contains(examples, command.Example) {
			t.Errorf("the help of %s has no example", command.CommandPath())
		}
	})
}

func TestVersionAndCompletion(t *testing.T) {
	hato(t, "--version").want(t, exitOK, "hato version ")
	hato(t, "completion", "bash").want(t, exitOK, "__start_hato")
	hato(t, "__complete", "risk", "v").want(t, exitOK, "vaccination")
	hato(t, "__complete", "init", "--example", "").want(t, exitOK, "argentina")
	hato(t, "__complete", "run", "--lang", "").want(t, exitOK, "es\n")
	hato(t, "__complete", "sql", "--format", "").want(t, exitOK, "parquet")
}

const manualFolder = "../../docs"

func manualPage(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(manualFolder, name))
	must(t, err)
	return string(text)
}

func TestTheManualHasEveryCommandFlagAndView(t *testing.T) {
	commands, output := manualPage(t, "commands.md"), manualPage(t, "output.md")
	eachCommand(func(command *cobra.Command) {
		if path := command.CommandPath(); !strings.HasPrefix(path, "hato completion ") && !strings.Contains(commands, "`"+path) {
			t.Errorf("commands.md lacks %s", path)
		}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden && !regexp.MustCompile("--"+flag.Name+"[` ]").MatchString(commands) {
				t.Errorf("commands.md lacks --%s of %s", flag.Name, command.CommandPath())
			}
		})
	})
	for _, view := range viewsOf(t, t.TempDir()) {
		if !strings.Contains(output, "\n| `"+view+"` |") {
			t.Errorf("output.md lacks the view %s", view)
		}
	}
}

func viewsOf(t *testing.T, folder string) (views []string) {
	for _, match := range regexp.MustCompile(`(?m)^(\w+) \(view\)`).FindAllStringSubmatch(hato(t, "sql", "--list", "--output", folder).want(t, exitOK).stdout, -1) {
		views = append(views, match[1])
	}
	return views
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob(manualFolder + "/*.md")
	must(t, err)
	link, heading, notInAnchor := regexp.MustCompile(`\]\(([\w./-]*)(?:#([^)]+))?\)`), regexp.MustCompile(`(?m)^#+ (.+)$`), regexp.MustCompile(`[^\pL\d _-]`)
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		must(t, err)
		for _, match := range link.FindAllStringSubmatch(string(text), -1) {
			target := text
			if match[1] != "" {
				target, _ = os.ReadFile(filepath.Join(filepath.Dir(page), match[1]))
			}
			found := match[2] == "" && target != nil
			for _, title := range heading.FindAllStringSubmatch(string(target), -1) {
				found = found || match[2] == strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")
			}
			if !found {
				t.Errorf("%s: the link %s leads nowhere", page, match[0])
			}
		}
	}
}
