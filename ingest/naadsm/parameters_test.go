package naadsm

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file.xml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// tag wraps text in elements, the first outermost. A name may carry attributes.
func tag(text string, names ...string) string {
	for i := len(names) - 1; i >= 0; i-- {
		text = "<" + names[i] + ">" + text + "</" + strings.Fields(names[i])[0] + ">"
	}
	return text
}

func disease(attrs, latent, more string) string {
	return tag(tag(latent, "latent-period")+tag("1", "infectious-subclinical-period", "point")+
		tag("2", "infectious-clinical-period", "point")+tag("3", "immunity-period", "point")+more, "disease-model "+attrs)
}

// scenario puts the models on line 2, after a disease for all types.
func scenario(t *testing.T, models string) string {
	return writeFile(t, tag("<num-days>9</num-days><num-runs>2</num-runs>"+
		tag(disease("", tag("4", "point"), "")+"\n"+models, "models"), "n:disease-simulation"))
}

func units(name string) string { return tag(name, "units", "xdf:unit") }

func TestDistributions(t *testing.T) {
	for _, c := range []struct{ family, fields, unit, want string }{
		{"uniform", "a=1 b=2", "week", "uniform(7, 14)"},
		{"triangular", "a=1 b=5 c=2", "day", "triangular(1, 2, 5)"},
		{"gaussian", "mean=48 stddev=12", "hours", "normal(2, 0.5)"},
		{"inverse-gaussian", "mu=1 lambda=2", "week", "inverse_gaussian(7, 14)"},
		{"beta", "alpha=2 beta=3 location=1 scale=4", "week", "beta(2, 3, 7, 28)"},
		{"beta-pert", "min=1 mode=2 max=4", "day", "pert(1, 2, 4)"},
		{"gamma", "alpha=2 beta=3", "week", "gamma(2, 21)"},
		{"weibull", "alpha=2 beta=3", "week", "weibull(2, 21)"},
		{"exponential", "mean=2", "week", "exponential(14)"},
		{"pearson5", "alpha=2 beta=3", "week", "pearson5(2, 21)"},
		{"logistic", "location=2 scale=3", "week", "logistic(14, 21)"},
		{"loglogistic", "location=1 scale=2 shape=3", "week", "loglogistic(7, 14, 3)"},
		{"lognormal", "zeta=0 sigma=2", "week", "lognormal(1.9459101490553132, 2)"},
		{"pareto", "theta=2 a=3", "week", "pareto(2, 21)"},
		{"pareto", "shape=2 location=3", "day", "pareto(2, 3)"},
		{"piecewise", "value=0 p=0 value=1 p=1 value=2 p=0", "week", "piecewise(0, 0, 7, 1, 14, 0)"},
		{"histogram", "x0=0 x1=1 p=3 x0=1 x1=2 p=1", "day", "histogram(0, 1, 3, 1, 2, 1)"},
		{"poisson", "mean=2", "day", "poisson(2)"},
		{"binomial", "n=4 p=0.5", "day", "binomial(4, 0.5)"},
		{"negative-binomial", "s=4 p=0.5", "day", "negative_binomial(4, 0.5)"},
		{"discrete-uniform", "min=1 max=3", "day", "discrete_uniform(1, 3)"},
		{"hypergeometric", "n=2 d=3 m=9", "day", "hypergeometric(2, 3, 9)"},
	} {
		var body string
		for field := range strings.FieldsSeq(c.fields) {
			name, value, _ := strings.Cut(field, "=")
			body += tag(value, name)
		}
		bare := tag(body, c.family) + units(c.unit)
		for _, form := range []string{bare, tag(bare, `probability-density-function name="x"`)} {
			p, err := ReadParameters(scenario(t, disease(`production-type="A"`, form, "")), 4)
			if err != nil {
				t.Fatal(err)
			}
			if got := p.Model.Disease.LatentDays["A"].String(); got != c.want {
				t.Errorf("%s gives %s, want %s", form, got, c.want)
			}
		}
	}
}

var (
	ring      = tag("1", "priority") + tag(tag("500", "value")+units("m"), "radius")
	period    = func(days string) string { return tag(days, "trace-period", "value") }
	traceOut  = tag(period("9"), `trace-model contact-type="direct" direction="out"`)
	traceBack = tag(tag("2", "priority")+tag("1", "trace-success")+period("5"), `trace-back-destruction-model contact-type="direct"`)
	level     = "<value>0</value><value>1</value>"
)

func zone(name, level string) string {
	return tag(tag(name, "name")+tag(level, "level")+tag(level, "radius", "value"), "zone-model")
}

func TestElementsBecomeParameters(t *testing.T) {
	for _, c := range []struct{ models, want string }{
		{disease(`production-type="Pigs, Cattle"`, tag("5", "point"), "") + disease(`production-type="PIGS"`, tag("6", "point"), ""),
			"latent_days = { Cattle = 5, Pigs = 6, default = 4 }"},
		{disease(`production-type="Pigs"`, tag("5", "point"), "") + disease(`production-type=""`, tag("6", "point"), ""), "latent_days = 6"},
		{disease("", tag("1", "point"), tag(tag("<x>1</x><y>0.5</y>", "value")+tag("week", "x-units"), "prevalence", "relational-function")),
			"prevalence = [[7, 0.5]]"},
		{tag(ring, `ring-destruction-model production-type="A"`), "to = [\"A\"]\nradius_km = 0.5"},
		{tag(ring, "ring-destruction-model"), "delay_days = 1\ncapacity_by_day = [[0]]"},
		{tag(ring, "ring-destruction-model") + tag(tag("2", "destruction-program-delay", "value")+tag(level, "destruction-capacity")+
			tag(level, "vaccination-capacity")+tag("time waiting, reason,production type", "destruction-priority-order"),
			"resources-and-implementation-of-controls-model"),
			"start_days = 3\ncapacity_by_day = [[0, 1]]\norder = [\"wait\", \"reason\", \"type\"]"},
		{traceOut + tag(period("7")+tag("1", "trace-success"), `contact-recorder-model contact-type="direct" production-type="A"`),
			"[trace_out_direct]\nperiod_days = { A = 7, default = 9 }\nsuccess = { A = 1, default = 0 }"},
		{traceBack, "by_found_farm = true\nquarantine = false\ncull_priority = 2"},
		{zone("Far", "2") + zone("Near", "1"), "radius_km = 1\n\n[[zone]]\nname = \"Far\""},
		{tag(tag(tag("3", "value")+tag("COP", "units"), "appraisal")+tag("sometimes", "appraisal-applies-to-dead-units"), "economic-model"),
			"currency = \"COP\"\nappraisal = 3\nappraisal_if_dead = \"if_queued\""},
	} {
		p, err := ReadParameters(scenario(t, c.models), 4)
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Model.TOML(); !strings.Contains(got, c.want) {
			t.Errorf("no %q in:\n%s", c.want, got)
		}
		checkRoundTrip(t, c.models, p.Model)
	}
}

func TestParameterRefusals(t *testing.T) {
	price := func(name, currency string) string { return tag(tag("1", "value")+tag(currency, "units"), name) }
	for _, c := range []struct{ models, want string }{
		{"<quarantin-model/>", "line 2: <quarantin-model> is not understood in <models>; the nearest known element is <quarantine-model>"},
		{`<quarantine-model colour="red"/>`, `attribute "colour"`},
		{tag(ring+ring, "ring-destruction-model"), "<priority> repeats"},
		{"<basic-destruction-model/>", "lacks <priority>"},
		{tag("1,5", "basic-destruction-model", "priority"), `"1,5", which is not a number`},
		{tag("1.5", "basic-destruction-model", "priority"), "write a whole number"},
		{disease("", tag("1", "point"), tag("2", "mortality")), "<mortality> is 2; it cannot be above 1"},
		{disease("", tag("-1", "point"), ""), "cannot be below 0"},
		{disease("", tag("1", "point")+units("km"), ""), `"km", which cannot be converted`},
		{disease("", tag("1", "poisson", "mean")+units("week"), ""), "whole numbers, which cannot be converted"},
		{disease("", tag("<a>2</a><b>1</b>", "uniform"), ""), "uniform(2, 1) is impossible"},
		{disease("", "<cauchy/>", ""), "<cauchy> is not understood"},
		{disease("", tag("1", "point"), "<prevalence/>"), "needs pairs of x and y"},
		{disease("", tag("1", "point"), tag(level, "prevalence")) + disease(`production-type="A"`, tag("1", "point"), ""), "has no <prevalence>"},
		{`<detection-model zone="Z"/>`, `the zone "Z", which no <zone-model> defines`},
		{`<trace-quarantine-model contact-type="other"/>`, `contact-type="other"`},
		{traceOut + traceBack, "keep one of the two"},
		{tag("0.5", "prophylactic-vaccination-model", "proportion-of-animals-vaccinated", "point"), "whole or not at all"},
		{tag(price("appraisal", "USD")+price("euthanasia", "COP"), "economic-model"), "use one currency"},
		{"<open>", "line 2: this is not valid XML"},
	} {
		if _, err := ReadParameters(scenario(t, c.models), 4); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.models, err, c.want)
		}
	}
}

func TestVersionIsToldOrAskedFor(t *testing.T) {
	output := tag(tag("infnU", "variable-name")+tag("daily", "frequency"), "infection-monitor", "output")
	for models, want := range map[string]int{
		traceBack: 3, "<state-table-writer/>": 4, output: 3, "": 0, output + tag(ring, "ring-vaccination-model"): 0,
	} {
		p, err := ReadParameters(scenario(t, models), 0)
		if want == 0 && !errors.Is(err, errVersionNeeded) || want != 0 && (err != nil || p.Version != want || p.Model.Rules.InfectByPrevalence != (want == 3)) {
			t.Errorf("%s: got %+v, %v; want version %d", models, p, err, want)
		}
	}
	if _, err := ReadModel(scenario(t, ""), 0); err != nil {
		t.Errorf("the form of NAADSM's tables should not matter to a model: %v", err)
	}
}
