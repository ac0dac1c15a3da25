// Package draft writes a first project file from a user's own files, as `hato init --from` does.
package draft

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/words"
)

// A drafter sorts files by their role, and writes what it makes of them.
type drafter struct {
	text
	folder string
	// maps hold polygons, and points are registers in a GIS format or NAADSM's.
	maps     []*boundaries
	points   []string
	tables   []*sheet
	findings []string
	// used marks the files that have a role, or that have been said to have none.
	used    map[string]bool
	species []string
}

// Project returns the text of a project file that is to lie in a folder, and a line on what each input was taken for.
// An input may be a folder of files. Each guess has its evidence in a comment. What cannot be told is left as a
// question, which stops `hato check` until it is answered.
func Project(inputs []string, folder string) (project string, findings []string, err error) {
	files, err := listFiles(inputs)
	if err != nil {
		return "", nil, err
	}
	d := &drafter{folder: folder, used: map[string]bool{}}
	d.comment("Drafted by `hato init --from`. Read each GUESS, answer each QUESTION, and run `hato check`.")
	d.comment("Paths are relative to this file. Your own files are not changed.")
	d.blank()
	d.set("title", quote(filepath.Base(absolute(folder))), "")
	for _, file := range files {
		d.open(file)
	}
	certificates := d.take(isCertificates)
	farms := d.findRegister()
	areas, census := d.findCensus()
	if areas == nil && farms == nil && len(certificates) == 0 {
		return "", nil, fmt.Errorf("none of the files is a boundary file, a register of farms or a table of movements; "+
			"a census needs its boundary file beside it\n%s", strings.Join(d.findings, "\n"))
	}
	if areas != nil {
		d.writeBoundaries(areas, census)
	}
	d.writeCensus(areas, census, farms != nil)
	known := d.writeRegister(farms)
	for _, table := range certificates {
		d.writeMovements(table, known, areas)
	}
	for _, file := range files {
		if !d.used[file] {
			d.leaveOut(file, "it is no census that joins the boundaries, no register and no table of movements")
		}
	}
	if len(census) > 0 || farms != nil {
		d.writeScenario(len(certificates) > 0, census)
	}
	return d.String(), append(d.findings, d.questions...), nil
}

var sidecars = strings.Fields(".dbf .shx .prj .cpg .sbn .sbx .qix .qpj .qmd .aux.xml .shp.xml .msk .toml .md")

func listFiles(inputs []string) (files []string, err error) {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if err != nil {
			return nil, problem.Unreadable(input, err)
		}
		names := []string{input}
		if info.IsDir() {
			entries, err := os.ReadDir(input)
			if err != nil {
				return nil, problem.Unreadable(input, err)
			}
			names = nil
			for _, entry := range entries {
				if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(entry.Name(), "~$") {
					names = append(names, filepath.Join(input, entry.Name()))
				}
			}
		}
		files = words.AppendNew(files, slices.DeleteFunc(names, func(name string) bool {
			return slices.ContainsFunc(sidecars, func(ending string) bool { return strings.HasSuffix(strings.ToLower(name), ending) })
		}))
	}
	return files, nil
}

func (d *drafter) open(file string) {
	switch strings.ToLower(filepath.Ext(file)) {
	case ".tif", ".tiff", ".asc":
		d.leaveOut(file, "it is a raster; to place farms by it, see the page on the population")
		return
	case ".xml":
		if _, _, err := ingest.ReadHerdFile(file); err != nil {
			d.leaveOut(file, "it is no NAADSM herd file; a parameter file goes in a scenario's key naadsm")
		} else {
			d.points = append(d.points, file)
		}
		return
	}
	if gis.IsVectorFile(file) {
		layer, err := gis.Read(file, gis.Options{Name: filepath.Base(file)})
		switch {
		case err != nil:
			d.leaveOut(file, err.Error())
		case holdsPolygons(layer):
			d.maps = append(d.maps, newBoundaries(file, layer))
		default:
			d.points = append(d.points, file)
		}
		return
	}
	sheets, err := readSheets(file)
	if err != nil {
		d.leaveOut(file, err.Error())
	}
	d.tables = append(d.tables, sheets...)
}

// take removes the tables of one role from those that are left.
func (d *drafter) take(has func(*sheet) bool) (taken []*sheet) {
	d.tables = slices.DeleteFunc(d.tables, func(s *sheet) bool {
		found := has(s)
		if found {
			taken = append(taken, s)
		}
		return found
	})
	return taken
}

// start opens the table of the project file that gives a file its role.
func (d *drafter) start(heading, file, role string) {
	d.blank()
	d.line(heading)
	path, err := filepath.Rel(absolute(d.folder), absolute(file))
	if err != nil || strings.HasPrefix(filepath.ToSlash(path), "../../../") { // so far away, it will not move with the project
		path = absolute(file)
	}
	d.set("path", quote(filepath.ToSlash(path)), "")
	d.used[file], d.findings = true, words.AppendNew(d.findings, []string{file + ": " + role})
}

func (d *drafter) leaveOut(file, why string) {
	d.used[file], d.findings = true, append(d.findings, file+": not used: "+why)
	d.blank()
	d.comment("NOT USED: %s: %s.", filepath.Base(file), why)
}

// absolute resolves links as far as the path exists, since ".." in a path leaves the folder that a link points to.
func absolute(path string) string {
	full, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	if info, err := os.Stat(full); err == nil && info.IsDir() {
		if resolved, err := filepath.EvalSymlinks(full); err == nil {
			return resolved
		}
	}
	if parent := filepath.Dir(full); parent != full {
		return filepath.Join(absolute(parent), filepath.Base(full))
	}
	return full
}

func (d *drafter) writeScenario(hasMovements bool, census []*census) {
	d.blank()
	if !hasMovements {
		d.comment("No movements were found, so no animals are traded. To generate shipments, give their number:")
		d.comment("[gravity]")
		d.comment("shipments_per_year = 10000")
		d.blank()
	}
	preset := "fmd-uk-2001"
	if slices.Equal(d.species, []string{"poultry"}) {
		preset = "hpai-netherlands-2003"
	}
	d.line("[[scenario]]")
	d.set("name", quote("baseline"), "")
	d.set("preset", quote(preset), "ASSUMED: not fitted to your country; `hato presets` lists the others")
	d.set("iterations", "1000", "steady maps need about 10000")
	var young []string
	for _, c := range census {
		for _, h := range c.herds {
			for _, category := range h.categories {
				if name := c.header[category]; isYoung(name) {
					young = words.AppendNew(young, []string{slug(name)})
				}
			}
		}
	}
	for _, category := range young {
		d.guess("costs.same_as."+key(category), quote("young"), "by its name; other categories have the price of adults")
	}
}
