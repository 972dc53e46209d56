package selection

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"unicode/utf8"

	"greenup/solve/internal/lines"
)

const maxBytes = 64 << 20

// Read reads a model and its λ, which is 1 unless given, from JSON:
//
//	{"lambda": 1,
//	 "facilities": [{"id": "f1", "cost": 4, "tasks": ["t1", "t2"]}],
//	 "jobs": [{"id": "j1", "revenue": 12, "tasks": ["t1"], "parent": null}]}
//
// IDs and tasks are strings or numbers. A facility with no "tasks" member
// performs the task that is its own ID, which gives Rhys's problem. A network
// to schedule has, in place of facilities and jobs,
//
//	"legs": [{"id": "a", "parent": null, "costs": [10, 7]}],
//	"clients": [{"id": "c", "leg": "a", "revenues": [12, 11]}]
//
// Other members are refused, since a misspelt "parent" would change the answer,
// except for "name" and "comment".
func Read(r io.Reader) (m *Model, lambda float64, err error) {
	data, err := io.ReadAll(io.LimitReader(lines.Decode(r), maxBytes+1))
	switch {
	case err != nil:
		return nil, 0, err
	case len(data) > maxBytes:
		return nil, 0, fmt.Errorf("the file is larger than the limit of %d MB", maxBytes>>20)
	case !utf8.Valid(data):
		return nil, 0, errors.New("the file is not UTF-8 text: save it as UTF-8")
	}
	f := file{Lambda: 1}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return nil, 0, explain(data, err)
	}
	if rest := bytes.TrimSpace(data[decoder.InputOffset():]); len(rest) > 0 {
		return nil, 0, fmt.Errorf("line %d: there is more text after the model's closing brace",
			lineAt(data, int64(bytes.LastIndex(data, rest))))
	}
	switch network := f.Legs != nil || f.Clients != nil; {
	case network && f.Facilities == nil && f.Jobs == nil:
		m, err = f.network()
	case !network && f.Facilities != nil && f.Jobs != nil:
		m, err = f.model()
	default:
		err = errors.New(`a model has the lists "facilities" and "jobs", or else "legs" and "clients"`)
	}
	return m, f.Lambda, err
}

type file struct {
	notes
	Lambda     float64
	Facilities []struct {
		notes
		ID    name
		Cost  *float64
		Tasks []name
	}
	Jobs []struct {
		notes
		ID, Parent name
		Revenue    *float64
		Tasks      []name
	}
	Legs []struct {
		notes
		ID, Parent name
		Costs      []*float64
	}
	Clients []struct {
		notes
		ID, Leg  name
		Revenues []*float64
	}
}

// notes are for the file's readers.
type notes struct{ Name, Comment json.RawMessage }

// A name is a JSON string or number; null is the empty name.
type name string

func (n *name) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"', 'n':
		return json.Unmarshal(data, (*string)(n))
	case '{', '[', 't', 'f':
		return fmt.Errorf("%.40s is not an id or a task, which is a string or a number", data)
	}
	*n = name(data)
	return nil
}

func texts(names []name) []string {
	list := make([]string, len(names))
	for i, n := range names {
		list[i] = string(n)
	}
	return list
}

func (f *file) model() (*Model, error) {
	m := &Model{}
	for i, in := range f.Facilities {
		if in.Cost == nil {
			return nil, fmt.Errorf(`facility number %d (%q) has no "cost"`, i+1, in.ID)
		}
		if in.Tasks == nil {
			in.Tasks = []name{in.ID}
		}
		m.Facilities = append(m.Facilities, Facility{string(in.ID), *in.Cost, texts(in.Tasks)})
	}
	for i, in := range f.Jobs {
		if in.Revenue == nil || in.Tasks == nil {
			return nil, fmt.Errorf(`job number %d (%q) needs a "revenue" and a list of "tasks", which may be empty`,
				i+1, in.ID)
		}
		m.Jobs = append(m.Jobs, Job{string(in.ID), *in.Revenue, texts(in.Tasks), string(in.Parent)})
	}
	return m, nil
}

func (f *file) network() (*Model, error) {
	legs, clients := make([]Leg, len(f.Legs)), make([]Client, len(f.Clients))
	for i, in := range f.Legs {
		costs, err := sums(in.Costs)
		if err != nil {
			return nil, fmt.Errorf("leg %q: %w", in.ID, err)
		}
		legs[i] = Leg{string(in.ID), string(in.Parent), costs}
	}
	for i, in := range f.Clients {
		revenues, err := sums(in.Revenues)
		if err != nil {
			return nil, fmt.Errorf("client %q: %w", in.ID, err)
		}
		clients[i] = Client{string(in.ID), string(in.Leg), revenues}
	}
	return NetworkScheduling(legs, clients)
}

func sums(given []*float64) (list []float64, err error) {
	for t, sum := range given {
		if sum == nil {
			return nil, fmt.Errorf("period %d has null in place of a number", t+1)
		}
		list = append(list, *sum)
	}
	return list, nil
}

func lineAt(data []byte, offset int64) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }

// explain rewords the JSON decoder's errors for someone who is looking at the file.
func explain(data []byte, err error) error {
	var syntax *json.SyntaxError
	var wrong *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return fmt.Errorf("line %d: broken JSON: %w", lineAt(data, syntax.Offset), err)
	case errors.As(err, &wrong):
		want := map[reflect.Kind]string{
			reflect.Float64: "a number (unquoted, and too small to overflow)",
			reflect.Slice:   "a list",
			reflect.Struct:  "an object",
		}[wrong.Type.Kind()]
		place := "the model"
		if wrong.Field != "" {
			place = string(bytes.ToLower([]byte(wrong.Field)))
		}
		return fmt.Errorf("line %d: %s must be %s, not this %s", lineAt(data, wrong.Offset), place, want, wrong.Value)
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("broken JSON: the file is empty or cut short")
	}
	return err
}
