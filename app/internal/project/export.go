package project

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"greenup/app/internal/picture"
	"greenup/app/internal/report"
	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/safefile"
	"greenup/solve"
)

// ExportOptions shape an export. The zero value will do.
type ExportOptions struct {
	KeepCRS       bool
	ByPeriod      bool // a CSV has a row for each period, not each block
	View          picture.View
	Width, Height int // of a picture
}

// Formats lists the extensions that Export knows.
const Formats = ".geojson, .csv, .png, .svg, .gif or .html"

// exporter returns the writer for a file name's extension, or nil. A name with none is GeoJSON.
func exporter(path string) func(*Plan, io.Writer, ExportOptions) error {
	switch extension(path) {
	case ".geojson", ".json", "":
		return func(p *Plan, w io.Writer, o ExportOptions) error { return p.WriteGeoJSON(w, o.KeepCRS) }
	case ".csv":
		return (*Plan).writeCSV
	case ".png":
		return func(p *Plan, w io.Writer, o ExportOptions) error {
			return p.Picture().WritePNG(w, o.View, o.Width, o.Height)
		}
	case ".svg":
		return func(p *Plan, w io.Writer, o ExportOptions) error {
			return p.Picture().WriteSVG(w, o.View, o.Width, o.Height)
		}
	case ".gif":
		return func(p *Plan, w io.Writer, o ExportOptions) error { return p.Picture().WriteGIF(w, o.Width, o.Height) }
	case ".html", ".htm":
		return (*Plan).writeReport
	}
	return nil
}

// CheckFormat reports whether Export knows a file name's format.
func CheckFormat(path string) error {
	if exporter(path) == nil {
		return fmt.Errorf("cannot tell the format of %s: end its name in %s", path, Formats)
	}
	return nil
}

// CheckOutput makes sure that a file can be written, and that no data is lost by it.
// A GeoJSON export holds all of its input, so it may replace that.
func (f *Forest) CheckOutput(path string) error {
	inputs := []string{f.Settings[settings.Yields], f.Settings[settings.Attributes], f.Settings[settings.Neighbours]}
	if len(f.Sources.Files) > 1 || !strings.HasSuffix(extension(path), "json") {
		inputs = append(inputs, f.Sources.Files...)
	}
	return safefile.Check(path, inputs...)
}

// Export writes the plan in the format that the path's extension names.
func (p *Plan) Export(path string, o ExportOptions) error {
	if err := CheckFormat(path); err != nil {
		return err
	}
	if o.Width == 0 || o.Height == 0 {
		o.Width, o.Height = 1600, 1200
	}
	return safefile.Write(path, func(w io.Writer) error { return exporter(path)(p, w, o) })
}

// Cell writes a number for a CSV file.
func Cell(v float64, decimals int) string { return strconv.FormatFloat(v, 'f', decimals, 64) }

func (p *Plan) writeCSV(w io.Writer, o ExportOptions) error {
	year := func(period int) string { return Cell(float64(period-1)*p.Problem.PeriodYears, -1) }
	if o.ByPeriod {
		e := p.Evaluation
		blocks, areas := make([]int, p.Problem.Periods+1), make([]float64, p.Problem.Periods+1)
		for b, period := range p.Schedule {
			blocks[period]++
			areas[period] += p.Problem.Blocks[b].Area
		}
		rows := [][]string{{"period", "year", "blocks", "area_ha", "volume", "margin", "road_cost", "net_income"}}
		for t, volume := range e.Volumes {
			rows = append(rows, []string{
				strconv.Itoa(t + 1), year(t + 1), strconv.Itoa(blocks[t+1]), Cell(areas[t+1], 2), Cell(volume, 2),
				Cell(e.Margins[t], 2), Cell(e.RoadCosts[t], 2), Cell(e.Margins[t]-e.RoadCosts[t], 2),
			})
		}
		return csv.NewWriter(w).WriteAll(rows)
	}
	rows := [][]string{{"id", "area_ha", "road", "harvest_period", "harvest_year", "harvest_volume", "harvest_margin"}}
	for b, block := range p.Problem.Blocks {
		row := []string{table.Escape(p.IDs[b]), Cell(block.Area, 4), "", "", "", "", ""}
		if block.Leg != solve.NoLeg {
			row[2] = table.Escape(p.Roads.Names[block.Leg])
		}
		if period := p.Schedule[b]; period != solve.Never {
			copy(row[3:], []string{strconv.Itoa(period), year(period), Cell(block.Volume[period-1], 2), Cell(block.Margin[period-1], 2)})
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (p *Plan) writeReport(w io.Writer, _ ExportOptions) error {
	notes := []string{p.Description() + ". CRS: " + p.CRSName() + ".", p.Roads.Account}
	return report.Write(w, report.Document{
		Plan: p.Picture(), Figures: p.Figures(), Rules: p.ruleRows(), Breaches: Texts(p.Breaches()), Notes: append(notes, Texts(p.Warnings)...),
	})
}
