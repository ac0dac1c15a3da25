package compare

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hato-epi/hato/internal/random"
)

func TestPairedGivesStudentsResultForHisSleepData(t *testing.T) {
	first := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	second := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	d := Paired(second, first, 0.95, 1)
	if math.Abs(d.Mean-1.58)+math.Abs(d.Low-0.7001)+math.Abs(d.High-2.4599)+math.Abs(d.P-0.002833) > 2e-4 || !d.Clear() {
		t.Errorf("%+v", d)
	}
	if same := Paired(first, first, 0.95, 3); same != (Difference{P: 1}) || same.Clear() {
		t.Errorf("a series against itself: %+v", same)
	}
}

func normals(stream *random.Stream, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = stream.Normal()
	}
	return values
}

func TestFalseAlarmsStayRareOverManyComparisons(t *testing.T) {
	const studies, comparisons = 2000, 8
	stream, alarms := random.New(1, "alarms"), 0.0
	for range studies {
		for range comparisons {
			if Paired(normals(&stream, 20), normals(&stream, 20), 0.95, comparisons).Clear() {
				alarms++
				break
			}
		}
	}
	if want := 1 - math.Pow(1-0.05/comparisons, comparisons); math.Abs(alarms/studies-want) > 0.015 {
		t.Errorf("%g of studies found a difference where there is none", alarms/studies)
	}
}

func TestChanceOfBeingLowest(t *testing.T) {
	stream := random.New(2, "lowest")
	a, b := normals(&stream, 400), normals(&stream, 400)
	d := Paired(b, a, 0.95, 1)
	chance, share := Lowest([][]float64{a, b, b}, stream)
	if want := distuv.UnitNormal.CDF(d.Mean / d.StandardError); math.Abs(chance[0]-want) > 0.03 || chance[1] != chance[2] {
		t.Errorf("chances %v; the normal approximation gives %g for the first", chance, want)
	}
	if math.Abs(share[0]+share[1]+share[2]-1) > 1e-9 || math.Abs(share[0]-0.5) > 0.1 {
		t.Errorf("shares %v", share)
	}
}
