package sensitivity

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/internal/random"
)

func TestEachSliceHasOneValue(t *testing.T) {
	for _, values := range LatinHypercube(3, 50, random.New(1, "")) {
		for i, value := range slices.Sorted(slices.Values(values)) {
			if int(value*50) != i {
				t.Fatalf("value %d is %g", i, value)
			}
		}
	}
}

func TestEffectsFollowTheFormulaForTwoFactors(t *testing.T) {
	stream := random.New(1, "")
	design := LatinHypercube(2, 80, stream)
	var result []float64
	for i := range design[1] {
		design[1][i] = math.Floor(4*design[1][i] + design[0][i]) // ties, and a correlation
		result = append(result, math.Exp(design[1][i]-3*design[0][i]+stream.Normal()))
	}
	spearman := func(a, b []float64) float64 { return stat.Correlation(Ranks(a), Ranks(b), nil) }
	for i, effect := range Effects([]Factor{{Values: design[0]}, {Values: design[1]}}, result) {
		xy, xz, yz := spearman(design[i], result), spearman(design[0], design[1]), spearman(design[1-i], result)
		if want := (xy - xz*yz) / math.Sqrt((1-xz*xz)*(1-yz*yz)); math.Abs(effect.Correlation-want) > 1e-9 || effect.P > 1e-4 || effect.Low > want || effect.High < want {
			t.Errorf("factor %d: %+v, want %g", i, effect, want)
		}
	}
	if got := Ranks([]float64{5, 1, 5, 3}); !slices.Equal(got, []float64{3.5, 1, 3.5, 2}) {
		t.Errorf("ranks %v", got)
	}
}

func TestFactorsWithNoEffectRarelySeemToHaveOne(t *testing.T) {
	const studies = 1000
	var alarms [2]float64
	for study := range uint64(studies) {
		design := LatinHypercube(3, 40, random.New(study, ""))
		for i := range design[1] {
			design[1][i] = math.Floor(4 * design[1][i])
		}
		for i, effect := range Effects([]Factor{{Values: design[0]}, {design[1], true}}, design[2]) {
			if effect.P < 0.05 {
				alarms[i] += 1.0 / studies
			}
		}
	}
	if math.Abs(alarms[0]-0.05) > 0.025 || math.Abs(alarms[1]-0.05) > 0.025 {
		t.Errorf("p is below 0.05 in %v of the studies", alarms)
	}
	if effect := Effects([]Factor{{Values: []float64{1, 2, 3, 4, 5}}}, make([]float64, 5))[0]; !math.IsNaN(effect.Correlation) {
		t.Errorf("a constant result: %+v", effect)
	}
}
