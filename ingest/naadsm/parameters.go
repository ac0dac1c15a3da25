// Package naadsm reads the parameter and herd files of NAADSM 3 and 4.
package naadsm

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/problem"
)

// Parameters are the contents of a parameter file.
type Parameters struct {
	Model   *params.Model
	Version int // 3 or 4
	Runs    int
	// StateTable asks for every herd's daily state, in StateFile or, if that is empty, on standard output.
	StateTable bool
	StateFile  string
	// RatioDays is the period of the output variable "ratio".
	RatioDays int
	Outputs   []Output
	Warnings  []string
}

// An Output is a variable that the file asks for.
type Output struct {
	Name, Frequency string
	BrokenDown      bool
}

// A reader gathers a file's elements into Parameters. It notes each problem and carries on.
type reader struct {
	Parameters
	file     string
	problems problem.List
	// declared is the version that the file states; onlyIn names an element that only that version has.
	declared int
	onlyIn   map[int]string

	zoneLevels map[string]int
	culling    params.Culling
	vaccines   params.Vaccination
	traces     map[traceKey]*traceParts
	recorders  map[string]*recorder
}

// ReadParameters reads a parameter file as the given version of NAADSM, 3 or 4, would. Version 0 tells it from
// the file, and fails if that cannot be done and the results or their form depend on it.
func ReadParameters(path string, version int) (*Parameters, error) { return read(path, version, true) }

// ReadModel is ReadParameters for callers that write none of NAADSM's tables, so need no version for their sake.
func ReadModel(path string, version int) (*Parameters, error) { return read(path, version, false) }

func read(path string, version int, writesTables bool) (*Parameters, error) {
	if version != 0 && version != 3 && version != 4 {
		return nil, fmt.Errorf("there is no NAADSM model %d; choose 3 or 4", version)
	}
	root, err := readTree(path)
	if err != nil {
		return nil, err
	}
	r := newReader(path)
	if root.name != "disease-simulation" {
		return nil, lineError(path, root.line, "this is no NAADSM parameter file: it starts with <%s>, not <disease-simulation>", root.name)
	}
	r.simulation(root)
	r.refuseUnread(root)
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	if err := r.settleVersion(version, writesTables); err != nil {
		return nil, err
	}
	// The rules for a model are those of its TOML form.
	if _, err := params.Parse(path+" as TOML", []byte(r.Model.TOML())); err != nil {
		return nil, err
	}
	return &r.Parameters, nil
}

func newReader(path string) *reader {
	on, order := params.Switch{Enabled: true}, params.Order{params.ByReason, params.ByType, params.ByWait}
	// Without the resources model, farms join queues that are never served.
	noCapacity := params.Chart{{0}}
	return &reader{
		Parameters: Parameters{Model: new(params.Model)},
		file:       path, onlyIn: map[int]string{}, zoneLevels: map[string]int{},
		culling:  params.Culling{Switch: on, Order: order, CapacityByDay: noCapacity, DelayDays: point(1)},
		vaccines: params.Vaccination{Switch: on, Order: order, CapacityByDay: noCapacity, StartDetections: 1},
		traces:   map[traceKey]*traceParts{}, recorders: map[string]*recorder{},
	}
}

func (r *reader) simulation(root *element) {
	root.ignore("description", "language")
	root.attr("date")
	if stated := root.child("naadsm-version"); stated != nil {
		r.declared = r.whole(r.need(stated, "major-version"), 3, 4)
		stated.ignore("minor-version", "release")
	}
	r.Runs = r.whole(r.need(root, "num-runs"), 1, 1e8)
	r.Model.Stop.MaxDays = r.whole(r.need(root, "num-days"), 1, mostDays)
	if exit := root.child("exit-condition"); exit != nil {
		r.Model.Stop.AtDiseaseEnd = exit.child("disease-end") != nil
		r.Model.Stop.AtFirstDetection = exit.child("first-detection") != nil
	}
	if models := r.need(root, "models"); models != nil {
		r.models(models)
	}
	r.outputs(root)
}

var modelReaders = map[string]func(*reader, *element){
	"disease-model":                     (*reader).disease,
	"contact-spread-model":              (*reader).contact,
	"local-area-spread-model":           (*reader).localArea,
	"airborne-spread-model":             (*reader).airborne,
	"airborne-spread-exponential-model": (*reader).airborne,
	"detection-model":                   (*reader).detection,
	"test-model":                        (*reader).test,
	"contact-recorder-model":            (*reader).contactRecorder,
	"trace-model":                       (*reader).trace,
	"trace-quarantine-model":            (*reader).traceQuarantine,
	"trace-exam-model":                  (*reader).traceExam,
	"trace-destruction-model":           (*reader).traceDestruction,
	"trace-zone-focus-model":            (*reader).traceZoneFocus,
	"trace-back-destruction-model":      (*reader).traceBackDestruction,
	"trace-back-zone-focus-model":       (*reader).traceBackZoneFocus,
	"quarantine-model":                  (*reader).quarantine,
	"basic-zone-focus-model":            (*reader).zoneFocus,
	"basic-destruction-model":           (*reader).basicDestruction,
	"basic-dcd-model":                   (*reader).cleanup,
	"ring-destruction-model":            (*reader).ringDestruction,
	"ring-vaccination-model":            (*reader).ringVaccination,
	"vaccine-model":                     (*reader).vaccine,
	"prophylactic-vaccination-model":    (*reader).prophylaxis,
	"economic-model":                    (*reader).economics,
	"state-table-writer":                (*reader).stateTableWriter,
	"full-table-writer":                 (*reader).fullTableWriter,
	"infection-monitor":                 (*reader).infectionMonitor,

	"resources-and-implementation-of-controls-model": (*reader).resources,
}

// outputOnly lists the models that have no parameters but their outputs.
var outputOnly = []string{
	"conflict-resolver", "destruction-list-monitor", "destruction-monitor", "detection-monitor", "exam-monitor",
	"exposure-monitor", "test-monitor", "trace-back-monitor", "trace-monitor", "unit-state-monitor",
	"vaccination-list-monitor", "vaccination-monitor", "zone-monitor",
}

func (r *reader) models(models *element) {
	r.zones(models.all("zone-model"))
	models.asked = slices.AppendSeq(append(models.asked, outputOnly...), maps.Keys(modelReaders))
	for _, e := range models.children {
		if read, known := modelReaders[e.name]; known {
			read(r, e)
		} else if !e.read && !slices.Contains(outputOnly, e.name) {
			continue
		}
		e.read = true
		r.outputs(e)
	}
	r.finishTraces()
	r.finishControl()
	if r.Model.Culling != nil {
		// It is the quarantine model that holds farms while they wait.
		r.Model.Culling.QueueWithoutQuarantine = len(r.Model.OnDetection.Quarantine) == 0
	}
	r.finishDisease(models)
}

func (r *reader) outputs(parent *element) {
	for _, e := range parent.all("output") {
		output := Output{
			Name:       r.text(r.need(e, "variable-name")),
			Frequency:  r.choice(r.need(e, "frequency"), "never", "once", "daily", "weekly", "monthly", "yearly"),
			BrokenDown: r.flag(e.child("broken-down"), false),
		}
		r.Outputs = append(r.Outputs, output)
	}
}

func (r *reader) infectionMonitor(e *element) { r.RatioDays = r.days(e.child("ratio-period")) }

func (r *reader) stateTableWriter(e *element) {
	r.StateTable, r.StateFile = true, r.outputFile(e)
}

func (r *reader) fullTableWriter(e *element) {
	if file := r.outputFile(e); file != "" {
		r.warn(e, "the output variables go to standard output, not to %q", file)
	}
}

func (r *reader) outputFile(writer *element) string {
	name := r.text(writer.child("filename"))
	if name == "-" || strings.EqualFold(name, "stdout") {
		return ""
	}
	return name
}
