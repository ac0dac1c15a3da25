package export

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// A GraphKey names an attribute, and gives its GraphML type: boolean, long, double or string.
type GraphKey struct{ Name, Type string }

// A Graph is what a GraphML file holds. Population and Areas may be nil.
type Graph struct {
	Network    *network.Network
	Population *population.Population
	Areas      *ingest.Areas
	Notes      []string // what is made up, generated or assumed
	Measures   []GraphKey
	// EachMeasured calls use with the id of each holding that has measures, and their values; "" is unknown.
	EachMeasured func(use func(holding string, values []string) error) error
}

var holdingKeys = []GraphKey{
	{"farm", "string"}, {"role", "string"}, {"type", "string"}, {"area", "string"},
	{"animals", "long"}, {"lon", "double"}, {"lat", "double"}, {"synthetic", "boolean"},
}

// WriteGraphML writes a node for each holding, and an edge for each pair that animals moved between.
func (g Graph) WriteGraphML(w io.Writer) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	fmt.Fprintln(out, xml.Header+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	const keyLine = `<key id="%s" for="%s" attr.name="%s" attr.type="%s"/>` + "\n"
	fmt.Fprintf(out, keyLine, "notes", "graph", "notes", "string")
	for i, key := range slices.Concat(holdingKeys, g.Measures) {
		fmt.Fprintf(out, keyLine, "n"+strconv.Itoa(i), "node", xmlText(key.Name), key.Type)
	}
	for i, name := range []string{"shipments", "animals", "generated", "assigned"} {
		fmt.Fprintf(out, keyLine, "e"+strconv.Itoa(i), "edge", name, "long")
	}
	fmt.Fprintln(out, `<graph edgedefault="directed">`)
	if len(g.Notes) > 0 {
		fmt.Fprintf(out, `<data key="notes">%s</data>`+"\n", xmlText(strings.Join(g.Notes, " ")))
	}
	ids := namesOf(g.Network.Holdings, func(h *network.Holding) string { return xmlText(h.ID) })
	if err := g.writeNodes(out, ids); err != nil {
		return err
	}
	for l := range mergedLinks(g.Network.Shipments, func(holding int32) int32 { return holding }) {
		_, err := fmt.Fprintf(out, `<edge source="%s" target="%s"><data key="e0">%d</data><data key="e1">%d</data>`+
			`<data key="e2">%d</data><data key="e3">%d</data></edge>`+"\n",
			ids[l.origin], ids[l.destination], l.shipments, l.animals, l.generated, l.assigned)
		if err != nil {
			return err
		}
	}
	fmt.Fprintln(out, "</graph>\n</graphml>")
	return out.Flush()
}

func (g Graph) writeNodes(out io.Writer, ids []string) error {
	unwritten := make(map[string]int, len(ids))
	for i, holding := range g.Network.Holdings {
		unwritten[holding.ID] = i
	}
	writeNode := func(id string, measures []string) error {
		i, found := unwritten[id]
		if !found {
			return nil
		}
		delete(unwritten, id)
		fmt.Fprintf(out, `<node id="%s">`, ids[i])
		for key, value := range append(g.describe(g.Network.Holdings[i]), measures...) {
			if value != "" {
				fmt.Fprintf(out, `<data key="n%d">%s</data>`, key, xmlText(value))
			}
		}
		_, err := fmt.Fprintln(out, "</node>")
		return err
	}
	if err := g.EachMeasured(writeNode); err != nil {
		return err
	}
	for _, holding := range g.Network.Holdings {
		if err := writeNode(holding.ID, nil); err != nil {
			return err
		}
	}
	return nil
}

// describe returns the values of holdingKeys.
func (g Graph) describe(holding network.Holding) []string {
	if holding.Farm == network.NoFarm {
		return []string{holding.ID, roleNames[holding.Role], "", "", "", "", "", ""}
	}
	farm, area := g.Population.Farms[holding.Farm], ""
	if farm.Area != population.NoArea {
		area = g.Areas.List[farm.Area].Code
	}
	return []string{
		holding.ID, roleNames[holding.Role], g.Population.Types[farm.Type], area, strconv.Itoa(int(farm.Animals)),
		strconv.FormatFloat(farm.Lon, 'f', -1, 64), strconv.FormatFloat(farm.Lat, 'f', -1, 64), strconv.FormatBool(farm.Synthetic),
	}
}

// xmlText escapes text. What XML cannot hold at all is spelt with backslashes, so that different ids stay different.
func xmlText(text string) string {
	forbidden := func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xFFFE || r == 0xFFFF }
	if !utf8.ValidString(text) || strings.ContainsFunc(text, forbidden) {
		text = strconv.Quote(text)
	}
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}
