package saved

import (
	"encoding/json"
	"fmt"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
)

// MemberName is that of the Member in a GeoJSON export.
const MemberName = "greenup"

// A Member holds what an export needs, besides its features, to open again as it was.
type Member struct {
	Format     int                    `json:"format"`
	Note       string                 `json:"note,omitempty"`
	Settings   settings.Settings      `json:"settings"`
	Summary    json.RawMessage        `json:"summary,omitempty"`
	Proof      *Proof                 `json:"proof,omitempty"`
	CRS        string                 `json:"source_crs,omitempty"`
	Shift      string                 `json:"datum_shift,omitempty"` // "" if the degrees are on the source's datum
	Locks      Locks                  `json:"locks,omitempty"`
	Neighbours *[][2]string           `json:"neighbours,omitempty"`
	Curves     map[string]table.Curve `json:"curves,omitempty"`
	Outputs    []Output               `json:"outputs,omitempty"`
	Roads      *Roads                 `json:"roads,omitempty"`
	Model      *Model                 `json:"model,omitempty"`
	Replay     string                 `json:"replay,omitempty"` // as in a Schedule
}

// An Output is a column of a yield table other than its volume.
type Output struct {
	Name   string                 `json:"name"`
	Curves map[string]table.Curve `json:"curves"`
}

// ParseMember reads an export's member.
func ParseMember(raw layer.Value) (*Member, error) {
	if err := checkFormat(raw.Members().Get("format")); err != nil {
		return nil, err
	}
	m := &Member{}
	if err := json.Unmarshal([]byte(raw), m); err != nil {
		return nil, fmt.Errorf("its %s member is damaged: %w", MemberName, err)
	}
	return m, nil
}

// Property returns the member as one of a layer's, in the oldest format that holds it.
func (m Member) Property() (layer.Property, error) {
	if m.Format = formatFor(m.Format, m.Settings, m.Locks); m.Shift != "" {
		m.Format = SecondFormat
	}
	text, err := json.Marshal(m)
	return layer.Property{Name: MemberName, Value: layer.Value(text)}, err
}
