package main

import (
	"cmp"
	"encoding"
	"flag"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/catalog"
)

var update = flag.Bool("update", false, "rewrite docs/keys.md")

const keysIntroduction = `# Every key

The keys of the [project file](project.md). Each links to the page that explains it. A table that a project leaves out
sets nothing; where no default is given, its page or the preset says what holds. NAME is a name of your choice, and a
value *by type* is [one for all farms, or a table](scenarios.md#values-by-production-type).

` + "`go test ./cmd/hato -run TestKeyReference -update` writes this page from the code.\n"

// pagesOf names the pages that may explain a table's keys, the likeliest first.
var pagesOf = map[string]string{
	"": "project", "boundaries": "boundaries", "area_table": "census tables", "census": "census tables", "register": "register tables",
	"population": "population", "movements": "movements tables", "gravity": "network", "network": "measures", "map": "maps", "report": "report",
	"compare": "compare", "surveillance": "surveillance", "sensitivity": "sensitivity", "calibrate": "calibrate sensitivity tables",
	"risk.introduction": "introduction tables", "risk.vaccination": "vaccination tables",
	"scenario": "befast naadsm kernel summary naadsm-files scenarios introduction", "scenario.costs": "costs scenarios census tables",
}

// A keyReference has a section for each of pagesOf.
type keyReference struct {
	t        *testing.T
	order    []string
	sections map[string][]string
}

func (r *keyReference) addTable(section, prefix string, table reflect.Type) {
	for _, field := range reflect.VisibleFields(table) {
		key, required := strings.CutSuffix(field.Tag.Get("toml"), ",required")
		key, _, _ = strings.Cut(key, ",")
		if key == "" || key == "-" {
			continue
		}
		path := prefix + key
		holds, inner, between := describeType(field.Type)
		if pagesOf[path] != "" || path == "risk" {
			r.addTable(path, path+".", inner)
			continue
		}
		facts := []string{holds}
		for _, tag := range [][2]string{{"oneof", "among "}, {"min", "from "}, {"max", "to "}} {
			if value := field.Tag.Get(tag[0]); value != "" {
				facts = append(facts, tag[1]+strings.ReplaceAll(value, ",", ", "))
			}
		}
		fallback := strings.TrimSuffix(field.Tag.Get("default"), "{}")
		if required {
			fallback = "required"
		}
		if inner == nil || holds != "table" {
			r.addKey(section, path, strings.TrimSpace(strings.Join(facts, " ")), fallback)
		}
		if inner != nil {
			r.addTable(section, path+between+".", inner)
		}
	}
}

func (r *keyReference) addKey(section, path, holds, fallback string) {
	pages := strings.Fields(cmp.Or(pagesOf[section], section+" tables")) // a study has a page of its name
	parts := slices.DeleteFunc(strings.Split(path, "."), func(part string) bool { return part == "NAME" })
	key := parts[len(parts)-1]
	if section == "scenario" && (len(parts) == 2 || parts[1] == "index" || parts[1] == "stop" || key == "enabled") {
		pages = append([]string{"scenarios"}, pages...)
	}
	// A page that has the key with its table is better than one that has only the word.
	table := parts[max(0, len(parts)-2)]
	for _, words := range [][]string{{table + "." + key}, {table, key}, {key}} {
		if at := slices.IndexFunc(pages, func(page string) bool { return mentions(manualPage(r.t, page+".md"), words) }); at >= 0 {
			if r.sections[section] == nil {
				r.order = append(r.order, section)
			}
			row := fmt.Sprintf("| [`%s`](%s.md) | %s | %s |", strings.TrimPrefix(path, section+"."), pages[at], holds, fallback)
			r.sections[section] = append(r.sections[section], row)
			return
		}
	}
	r.t.Errorf("no page among %v explains %s", pages, path)
}

// mentions looks for words in the code of a page.
func mentions(page string, words []string) bool {
	code := strings.Join(regexp.MustCompile("(?s)```.*?```|`[^`]+`").FindAllString(page, -1), " ")
	return !slices.ContainsFunc(words, func(word string) bool {
		return !regexp.MustCompile(`\b` + regexp.QuoteMeta(word) + `\b`).MatchString(code)
	})
}

// describeType also returns the table of keys within the type, if any, and what stands between them and the key.
func describeType(t reflect.Type) (holds string, inner reflect.Type, between string) {
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		return describeType(t.Elem())
	case t == reflect.TypeFor[params.Distribution]():
		return "distribution", nil, ""
	case t == reflect.TypeFor[params.Chart]():
		return "chart", nil, ""
	case kind != reflect.Struct && reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()), kind == reflect.String:
		return "text", nil, ""
	case kind == reflect.Struct:
		return "table", t, ""
	case kind == reflect.Slice:
		holds, inner, between = describeType(t.Elem())
		return "list: " + holds, inner, between
	case kind == reflect.Map:
		holds, inner, between = describeType(t.Elem())
		if strings.HasPrefix(t.Name(), "PerType") {
			return "by type: " + holds, inner, ".NAME" + between
		}
		return "by name: " + holds, inner, ".NAME" + between
	case kind == reflect.Bool:
		return "true or false", nil, ""
	case kind == reflect.Float64:
		return "number", nil, ""
	}
	return "whole number", nil, ""
}

func TestKeyReference(t *testing.T) {
	r := &keyReference{t: t, sections: map[string][]string{}}
	r.addTable("", "", reflect.TypeFor[ingest.Project]())
	for table, study := range catalog.All() {
		if study.Keys.Type != nil {
			r.addTable(table, table+".", study.Keys.Type)
		}
	}
	r.addTable("scenario", "scenario.", reflect.TypeFor[ingest.Scenario]())
	r.addKey("scenario", "scenario.extends", "text", "")
	r.addKey("scenario", "scenario.sweep", "by key: list", "")
	r.addTable("scenario", "scenario.", reflect.TypeFor[params.Model]())
	page := keysIntroduction
	for _, section := range r.order {
		title := "`" + section + "`"
		if section == "" {
			title = "At the top"
		}
		page += "\n## " + title + "\n\n| Key | Holds | Default |\n|---|---|---|\n" + strings.Join(r.sections[section], "\n") + "\n"
	}
	if *update {
		must(t, os.WriteFile(manualFolder+"/keys.md", []byte(page), 0o644))
	} else if page != manualPage(t, "keys.md") {
		t.Error("docs/keys.md is out of date: run this test with -update")
	}
}
