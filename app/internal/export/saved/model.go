package saved

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"

	"greenup/internal/textfile"
)

// A Model is a Woodstock or Patchworks model, as an export holds it.
// Its files are known by their paths from its folder.
type Model struct {
	Program  string `json:"program"`
	Name     string `json:"name"`
	Main     string `json:"main"` // the file that opens it
	Scenario string `json:"scenario,omitempty"`
	Schedule string `json:"schedule,omitempty"` // the file that was replayed
	Files    Texts  `json:"files"`
}

// Texts are files by name. They are saved as a JSON object, packed by gzip, in base 64.
type Texts map[string]string

// MarshalJSON implements json.Marshaler.
func (t Texts) MarshalJSON() ([]byte, error) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if err := json.NewEncoder(w).Encode(map[string]string(t)); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return json.Marshal(packed.Bytes())
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Texts) UnmarshalJSON(data []byte) error {
	var packed []byte
	if err := json.Unmarshal(data, &packed); err != nil {
		return err
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	return json.NewDecoder(io.LimitReader(r, textfile.MaxBytes)).Decode((*map[string]string)(t))
}
