package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// MarshalJSON writes an object keyed by flag name, with numbers, switches and lists in their own types.
func (s Settings) MarshalJSON() ([]byte, error) {
	object := map[string]json.RawMessage{}
	for o, text := range s {
		var err error
		switch {
		case o.Repeats():
			object[o.Name], err = json.Marshal(s.List(o))
		case o.Kind <= Switch && text != off, s.Rows(o) != nil:
			object[o.Name] = json.RawMessage(text)
		default:
			object[o.Name], err = json.Marshal(text)
		}
		if err != nil {
			return nil, err
		}
	}
	return json.Marshal(object)
}

// UnmarshalJSON reads what MarshalJSON writes, and checks every value.
func (s *Settings) UnmarshalJSON(data []byte) error {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(data, &object); err != nil {
		return errors.New("the settings are not an object")
	}
	for _, name := range slices.Sorted(maps.Keys(object)) {
		i := slices.IndexFunc(All, func(o *Option) bool { return o.Name == name })
		if i < 0 {
			return fmt.Errorf("the setting %q is unknown", name)
		}
		var text string
		var lines []string
		var rows [][]string
		if All[i].Kind == Table && json.Unmarshal(object[name], &rows) == nil {
			*s = s.WithRows(All[i], rows)
			continue
		}
		if json.Unmarshal(object[name], &lines) == nil {
			text = strings.Join(lines, "\n")
		} else if json.Unmarshal(object[name], &text) != nil {
			text = string(object[name])
		}
		var err error
		if *s, err = s.With(All[i], text); err != nil {
			return fmt.Errorf("the setting %s is %s: %w", name, object[name], err)
		}
	}
	return nil
}
