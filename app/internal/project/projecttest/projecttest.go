// Package projecttest poses forests for tests, from files as a user would.
package projecttest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/estate"
)

// Flags returns the settings that have some flags' names.
func Flags(flags map[string]string) settings.Settings {
	set := settings.Settings{}
	for _, o := range settings.All {
		if flags[o.Name] != "" {
			set[o] = flags[o.Name]
		}
	}
	return set
}

// Pose reads, surveys and poses some files.
func Pose(tb testing.TB, set settings.Settings, files ...string) (*project.Project, error) {
	sources, err := intake.Read(tb.Context(), files, "")
	if err != nil {
		return nil, err
	}
	forest, err := intake.Survey(tb.Context(), sources, set, intake.Unreported)
	if err != nil {
		return nil, err
	}
	return project.Pose(forest, set, nil)
}

// A Row is hectares side by side, named A, B and so on, over three periods with no discount, green-up or flow band.
// Each holds 100 m³, which earns 1,000 in period 1, 800 in period 2 and 600 in period 3.
type Row struct {
	Blocks     []string // the further properties of each, as in JSON
	Flags      string   // such as "greenup=2 min-age=80"
	Roads      bool     // each lies on a leg of 100 m that costs 300, beyond that of the one before
	Grows      bool     // each is 100 years old unless it says otherwise, and holds a m³ for each year, worth 10
	Treatments string   // as CSV
	Targets    string
}

// Write returns the row's file, and its settings.
func (r Row) Write(tb testing.TB) (string, settings.Settings) {
	tb.Helper()
	dir := tb.TempDir()
	put := func(name, text string) string {
		if text == "" {
			return ""
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			tb.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	flags := map[string]string{
		"periods": "3", "discount-rate": "0", "greenup": "0", "flow-tolerance": "off", "iterations": "50",
		"treatments": put("treatments.csv", r.Treatments), "targets": put("targets.csv", r.Targets),
	}
	if r.Grows {
		flags["yields"], flags["price"] = put("yields.csv", "curve,age,volume\nfir,10,10\nfir,300,300\n"), "10"
	}
	for flag := range strings.FieldsSeq(r.Flags) {
		name, value, _ := strings.Cut(flag, "=")
		flags[name] = value
	}
	features := strings.Join(r.features(), ",\n")
	return put("row.geojson", `{"type":"FeatureCollection","crs":"EPSG:3005","features":[`+features+"]}"), Flags(flags)
}

func (r Row) features() (all []string) {
	const feature = `{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`
	for n, own := range r.Blocks {
		west, east := 1_100_000+100*n, 1_100_100+100*n
		properties := fmt.Sprintf(`"id":"%c","area_ha":1,`, 'A'+n)
		if !strings.Contains(own, `"age"`) {
			properties += `"age":100,`
		}
		for period := 1; period <= 3 && !r.Grows; period++ {
			properties += fmt.Sprintf(`"volume_%d":100,"margin_%[1]d":%d,`, period, 1200-200*period)
		}
		if r.Roads {
			properties += fmt.Sprintf(`"road":%d,`, n+1)
			parent := map[bool]string{true: "null", false: fmt.Sprint(n)}[n == 0]
			all = append(all, fmt.Sprintf(feature, fmt.Sprintf(`"id":%d,"parent":%s,"cost":300`, n+1, parent),
				"LineString", fmt.Sprintf("[[%d,999990],[%d,999990]]", west, east)))
		}
		ring := fmt.Sprintf("[[[%d,1e6],[%d,1e6],[%[2]d,1000100],[%[1]d,1000100],[%[1]d,1e6]]]", west, east)
		all = append(all, fmt.Sprintf(feature, strings.TrimSuffix(properties+own, ","), "Polygon", ring))
	}
	return all
}

// Plan returns the row under some regimes, each written as "1:thin;3:clearcut", as a period, or as "".
func (r Row) Plan(tb testing.TB, regimes ...string) *project.Plan {
	tb.Helper()
	file, set := r.Write(tb)
	p, err := Pose(tb, set, file)
	schedule := make(estate.Schedule, len(regimes))
	for b := 0; b < len(regimes) && err == nil; b++ {
		text := regimes[b]
		if len(text) == 1 {
			text += ":clearcut"
		}
		schedule[b], err = p.Problem.ParseRegime(text)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return p.Plan(schedule)
}

// Solved returns the row's best plan.
func (r Row) Solved(tb testing.TB) *project.Plan {
	tb.Helper()
	p := r.Plan(tb)
	plan, err := p.Solve(tb.Context(), p.SolverOptions())
	if err != nil {
		tb.Fatal(err)
	}
	return plan
}

// Plain returns so many blocks with no further properties.
func Plain(blocks int) []string { return make([]string, blocks) }

// Thinning is a table of treatments for a row that grows.
const Thinning = "treatment,min_age,max_age,removes,age_after\nthin,40,110,0.25,keep\nclearcut,60,,,\n"

// Told returns what is said of the row as it is posed: its refusal, or else a line for each warning, with the places
// of its blocks. Each table is the name of its flag and then its text, with | between its lines.
func (r Row) Told(tb testing.TB, tables ...string) (*project.Project, string) {
	tb.Helper()
	dir := tb.TempDir()
	file, set := r.Write(tb)
	for _, table := range tables {
		flag, text, _ := strings.Cut(table, " ")
		path := filepath.Join(dir, flag+".csv")
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "|", "\n")), 0o600); err != nil {
			tb.Fatal(err)
		}
		set = Flags(map[string]string{flag: path}).Over(set)
	}
	p, err := Pose(tb, set, file)
	if err != nil {
		return nil, "refused: " + err.Error()
	}
	var lines []string
	for _, w := range p.Warnings {
		lines = append(lines, strings.TrimSuffix(fmt.Sprint(w.Text, " ", w.Blocks), " []"))
	}
	return p, strings.Join(lines, "\n")
}
