package density

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/testenv"
)

// cumbria reads a table of numbers, with NaN for what is missing.
func cumbria(t *testing.T, name string) (rows [][]float64) {
	t.Helper()
	file, err := os.Open(testenv.Shared(t, "data/cumbria/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := make([]float64, len(record))
		for i, text := range record {
			if row[i], err = strconv.ParseFloat(text, 64); err != nil {
				row[i] = math.NaN()
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func TestCumbriaMatchesTheReference(t *testing.T) {
	var points []Point
	for _, farm := range cumbria(t, "farms.csv") {
		if !math.IsNaN(farm[2]) {
			points = append(points, Point{farm[0], farm[1], 1})
		}
	}
	var outline orb.Ring
	for _, corner := range cumbria(t, "outline.csv") {
		outline = append(outline, orb.Point{corner[0], corner[1]})
	}
	for _, cellKm := range []float64{2, 1, 0.25} {
		g := Grid{X0: 280, Y0: 460, CellKm: cellKm, Cols: int(130 / cellKm), Rows: int(140 / cellKm)}
		plain := Quartic(g, points, 5)
		corrected := slices.Clone(plain)
		CorrectEdges(g, corrected, []orb.Polygon{{outline}}, 5)
		var positive []float64
		var worstPlain, worst, peak float64
		for _, want := range cumbria(t, "expected-density.csv") {
			cell, _ := g.Cell(want[0], want[1])
			worstPlain = max(worstPlain, math.Abs(plain[cell]-want[2]))
			worst, peak = max(worst, math.Abs(corrected[cell]-want[3])), max(peak, want[3])
			if corrected[cell] > 0 {
				positive = append(positive, corrected[cell])
			}
		}
		t.Logf("%g km cells: largest error %.2g uncorrected, %.3f%% of the peak corrected", cellKm, worstPlain, 100*worst/peak)
		if worstPlain > 1e-4 || worst > 0.01*peak {
			t.Error("the density is too far from the reference")
		}
		limits, counts := FisherJenks(positive, 5), make([]int, 5)
		for _, value := range positive {
			counts[Class(limits, value)]++
		}
		if want := []int{247, 102, 121, 88, 37}; !slices.Equal(counts, want) {
			t.Errorf("class counts %v, want %v", counts, want)
		}
	}
}

func TestQuarticEqualsThePlainSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Grid{X0: -3, Y0: 900, CellKm: 0.7, Cols: rapid.IntRange(1, 60).Draw(t, "cols"), Rows: rapid.IntRange(1, 30).Draw(t, "rows")}
		h := rapid.Float64Range(0.5, 40).Draw(t, "radius")
		stream := random.New(rapid.Uint64().Draw(t, "seed"), "points")
		points := make([]Point, rapid.IntRange(0, 40).Draw(t, "points"))
		for i := range points {
			points[i] = Point{-15 + 70*stream.Float64(), 890 + 40*stream.Float64(), 5 * stream.Float64()}
		}
		for cell, got := range Quartic(g, points, h) {
			x, y := g.Centre(cell)
			want := 0.0
			for _, p := range points {
				if d := math.Hypot(p.X-x, p.Y-y) / h; d < 1 {
					want += p.Weight * 3 / (math.Pi * h * h) * (1 - d*d) * (1 - d*d)
				}
			}
			if math.Abs(got-want) > 1e-9/(h*h) || want == 0 && got != 0 {
				t.Fatalf("cell %d has %g, want %g", cell, got, want)
			}
		}
	})
}

func box(west, south, east, north float64) orb.Ring {
	return orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}.ToRing()
}

func TestEdgeCorrectionHasItsClosedForms(t *testing.T) {
	// Two neighbours, one with a lake, and a third area that overlaps both.
	land := []orb.Polygon{{box(0, 0, 20, 40)}, {box(20, 0, 60, 40), box(35, 10, 50, 30)}, {box(15, 25, 25, 35)}}
	g := Grid{CellKm: 1, Cols: 61, Rows: 41}
	values := slices.Repeat([]float64{1}, g.Cols*g.Rows)
	CorrectEdges(g, values, land, 4)
	for place, want := range map[orb.Point]float64{{10, 10}: 1, {20, 10}: 1, {20, 30}: 1, {0, 20}: 2, {10, 0}: 2, {0, 0}: 4, {35, 20}: 2, {35, 10}: 4.0 / 3} {
		if cell, _ := g.Cell(place[0], place[1]); math.Abs(values[cell]/want-1) > 1e-3 {
			t.Errorf("at %v the factor is %g, want %g", place, values[cell], want)
		}
	}
	if inside := Inside(g, land); inside[20*g.Cols+40] || !inside[30*g.Cols+20] {
		t.Error("the lake must be outside and the overlap inside")
	}
}

func squares(values []float64) (sum float64) {
	mean := 0.0
	for _, v := range values {
		mean += v / float64(len(values))
	}
	for _, v := range values {
		sum += (v - mean) * (v - mean)
	}
	return sum
}

func leastSquares(sorted []float64, classes int) float64 {
	least := squares(sorted)
	for cut := 1; classes > 1 && cut < len(sorted); cut++ {
		least = min(least, squares(sorted[:cut])+leastSquares(sorted[cut:], classes-1))
	}
	return least
}

func TestFisherJenksEqualsTheBestOfAllPartitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.Map(rapid.IntRange(0, 200), func(n int) float64 { return float64(n) / 7 })
		values, classes := rapid.SliceOfN(value, 1, 18).Draw(t, "values"), rapid.IntRange(1, 5).Draw(t, "classes")
		limits, members := FisherJenks(values, classes), make([][]float64, classes)
		for _, v := range values {
			members[Class(limits, v)] = append(members[Class(limits, v)], v)
		}
		got := 0.0
		for _, class := range members {
			got += squares(class)
		}
		slices.Sort(values)
		if want := leastSquares(values, classes); math.Abs(got-want) > 1e-8 {
			t.Fatalf("sum of squares %g, want %g", got, want)
		}
	})
}

func BenchmarkTwoMillionPointsOnAKilometreGrid(b *testing.B) {
	g, stream := Grid{CellKm: 1, Cols: 1400, Rows: 2050}, random.New(1, "points")
	points := make([]Point, 2_000_000)
	for i := range points {
		points[i] = Point{1400 * stream.Float64(), 2050 * stream.Float64(), 1}
	}
	for b.Loop() {
		values := Quartic(g, points, 25)
		CorrectEdges(g, values, []orb.Polygon{{box(0, 0, 1400, 2050)}}, 25)
		FisherJenks(values[:1_300_000], 5)
	}
}
