package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
	"github.com/hato-epi/hato/sql"
)

const tracedDaySeconds = 24 * 60 * 60

// A TraceRequest asks for a holding's contacts from Days before End to End, both included.
type TraceRequest struct {
	Holding string
	End     time.Time // midnight, UTC
	Days    int
	Format  sql.Format
}

// Trace writes the shipments by which a holding could have been infected, or could have infected others.
func Trace(ctx context.Context, options Options, request TraceRequest) error {
	options = options.withDefaults()
	last := int32(request.End.Unix() / tracedDaySeconds)
	first := last - int32(request.Days)
	return withNetwork(ctx, options, func(s *session, graph export.Graph) error {
		n := graph.Network
		holding := slices.IndexFunc(n.Holdings, func(h network.Holding) bool { return h.ID == request.Holding })
		isTraced := func(farm population.Farm) bool { return farm.ID == request.Holding }
		if holding < 0 && (graph.Population == nil || !slices.ContainsFunc(graph.Population.Farms, isTraced)) {
			return fmt.Errorf("no farm or holding has the id %q: ids must match in case and leading zeros; "+
				"`hato sql \"SELECT farm FROM centrality\"` lists those with movements", request.Holding)
		}
		if err := checkTraceWindow(options.Log, n.Shipments, first, last); err != nil {
			return err
		}
		if issues := s.networkIssues(); issues > 0 {
			pointToIssues(options.Log, issues)
		}
		var contacts []network.Contact
		if holding >= 0 {
			contacts = network.Trace(n, int32(holding), first, last)
		}
		// Only a table for reading has room for sentences.
		prose := options.Log
		if request.Format == sql.Table {
			prose = options.Results
		}
		fmt.Fprintf(prose, "Holding %q, from %s to %s, both days included\n", request.Holding, tracedDate(first), tracedDate(last))
		summarizeTrace(prose, contacts, graph.Notes)
		if request.Format == sql.Table {
			if len(contacts) == 0 {
				return nil
			}
			fmt.Fprintln(prose)
		}
		return s.query(ctx, func(db *sql.DB) error {
			return db.PrintTable(ctx, options.Results, request.Format, func(path string) error { return export.WriteTrace(path, n, contacts) })
		})
	})
}

func (s *session) networkIssues() (issues int) {
	for _, step := range s.plan.upTo(registry["network"]) {
		issues += step.Record.Issues
	}
	return issues
}

// checkTraceWindow keeps a lack of records from being read as a lack of contacts.
func checkTraceWindow(log io.Writer, shipments []network.Shipment, first, last int32) error {
	if len(shipments) == 0 {
		return errors.New("the network has no shipments to trace")
	}
	earliest, latest := shipments[0].Day, shipments[len(shipments)-1].Day
	window := fmt.Sprintf("the window, %s to %s,", tracedDate(first), tracedDate(last))
	records := fmt.Sprintf("the movements, which run from %s to %s", tracedDate(earliest), tracedDate(latest))
	if last < earliest || first > latest {
		return fmt.Errorf("%s lies outside %s: change --end or --days", window, records)
	}
	if first < earliest || last > latest {
		fmt.Fprintf(log, "warning: %s reaches beyond %s; contacts on the other days are unknown\n", window, records)
	}
	return nil
}

func summarizeTrace(w io.Writer, contacts []network.Contact, notes []string) {
	for _, way := range []struct {
		ingoing bool
		heading string
	}{{true, "Could have infected it (in)"}, {false, "It could have infected (out)"}} {
		partners, shipments := map[int32]bool{}, 0
		for _, contact := range contacts {
			if contact.Ingoing == way.ingoing {
				partners[contact.Partner()] = true
				shipments++
			}
		}
		fmt.Fprintf(w, "%s: %s, by %s\n", way.heading, words.Count(len(partners), "holding", "holdings"), words.Count(shipments, "shipment", "shipments"))
	}
	for _, note := range notes {
		fmt.Fprintf(w, "Note: %s\n", note)
	}
	if slices.ContainsFunc(contacts, func(c network.Contact) bool { return c.Generated || c.Assigned }) {
		fmt.Fprintln(w, "Note: Shipments marked generated or assigned, and chains through them, are not real. Do not act on them in the field.")
	}
}

func tracedDate(day int32) string {
	return time.Unix(int64(day)*tracedDaySeconds, 0).UTC().Format(time.DateOnly)
}
