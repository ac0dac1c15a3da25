package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/pipeline"
)

// addMapFlags returns the request that the flags fill in.
func addMapFlags(command *cobra.Command) *pipeline.MapRequest {
	request := &pipeline.MapRequest{}
	flags, spec := command.Flags(), &request.Settings
	flags.StringSliceVar(&spec.Layers, "layers", nil, "infections, onward, relative, areas, per_farm, origin, "+
		"reproduction, reproduction_alert, reproduction_distance, reproduction_trade, "+
		"hot_spots, farms, farms_SPECIES, species, centrality or all")
	flags.StringVar(&spec.By, "by", "", "give one value to each area or each province")
	flags.StringSliceVar(&spec.Formats, "formats", nil, "png, svg, geotiff, geojson, geoparquet or all")
	flags.Float64Var(&spec.BandwidthKm, "bandwidth", 0, "radius of the kernel, in km (default: chosen from the points)")
	flags.Float64Var(&spec.CellKm, "cell", 0, "side of a cell, in km (default: chosen from the radius)")
	flags.Float64Var(&spec.MinFarms, "min-farms", 0, "farms that a cell of the layer relative needs nearby (default 5)")
	flags.IntVar(&spec.Classes, "classes", 0, "number of classes, from 2 to 9 (default 5)")
	flags.StringVar(&spec.Method, "method", "", "classes by fisher-jenks (default), quantile or fixed")
	flags.Float64SliceVar(&request.Breaks, "breaks", nil, "fixed limits between classes, as in 0.1,0.5,1")
	flags.StringVar(&spec.Palette, "palette", "", "heat, viridis, blues or purples; for differences, blue-red or purple-orange")
	flags.StringVar(&spec.Title, "title", "", "title (default: the project's)")
	flags.StringVar(&request.Query, "query", "",
		"map this SQL, which gives lon, lat and a weight, or area or province and a value")
	flags.StringSliceVar(&request.Diff, "diff", nil, "map scenario A minus scenario B, given as A,B")
	flags.StringVar(&request.Scenario, "scenario", "", "map one layer of this scenario")
	flags.StringVarP(&request.File, "file", "o", "", "write one map to this .png, .svg, .tif, .geojson or .parquet file")
	command.MarkFlagsMutuallyExclusive("query", "diff", "scenario")
	command.Long += "\n\nWith --query, --diff, --scenario or --file, it makes one map of the results as they stand, and runs nothing."
	command.Example = `  hato map --layers all --formats png,geotiff
  hato map --by province
  hato map --diff vaccination,baseline --file effect.svg
  hato map --query "SELECT lon, lat, animals FROM farms" --file animals.png`
	command.PreRunE = func(*cobra.Command, []string) error {
		for _, name := range []string{"bandwidth", "cell", "min-farms"} {
			if value, _ := flags.GetFloat64(name); flags.Changed(name) && (!(value >= 0.001) || math.IsInf(value, 0)) {
				return fmt.Errorf("--%s must be a number from 0.001 up, not %g", name, value)
			}
		}
		switch {
		case flags.Changed("classes") && (spec.Classes < 2 || spec.Classes > 9):
			return fmt.Errorf("--classes must be from 2 to 9, not %d", spec.Classes)
		case flags.Changed("query") && strings.TrimSpace(request.Query) == "":
			return errors.New("--query is empty")
		case request.Single() && (flags.Changed("seed") || flags.Changed("iterations")):
			return errors.New("a single map shows the results as they stand: give --seed and --iterations to `hato run` first")
		}
		return request.Check()
	}
	return request
}
