package crs

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A node is KEYWORD[values and nodes] in well-known text.
type node struct {
	keyword  string
	values   []string
	children []*node
}

var wktToken = regexp.MustCompile(`"(?:[^"]|"")*"|[^\s,\[\]"]+\s*\[|\]|[^\s,\[\]"]+`)

func parseNodes(text string) (*node, error) {
	stack := []*node{{}}
	for _, token := range wktToken.FindAllString(text, 10_000) {
		top := stack[len(stack)-1]
		switch {
		case token[0] != '"' && strings.HasSuffix(token, "["):
			child := &node{keyword: strings.ToUpper(strings.TrimSpace(token[:len(token)-1]))}
			top.children, stack = append(top.children, child), append(stack, child)
		case token != "]":
			top.values = append(top.values, strings.Trim(token, `"`))
		case len(stack) > 1:
			stack = stack[:len(stack)-1]
		}
	}
	if len(stack) > 1 || len(stack[0].children) == 0 {
		return nil, errors.New("the well-known text is cut short")
	}
	return stack[0], nil
}

// find returns the shallowest node with one of the keywords, or an empty node.
func (n *node) find(keywords ...string) *node {
	for queue := slices.Clone(n.children); len(queue) > 0; queue = append(queue[1:], queue[0].children...) {
		if slices.Contains(keywords, queue[0].keyword) {
			return queue[0]
		}
	}
	return &node{}
}

func (n *node) name() string {
	if len(n.values) == 0 {
		return ""
	}
	return n.values[0]
}

// number returns the value at that position; 0 if there is none, and NaN if it is no number.
func (n *node) number(i int) float64 {
	if i >= len(n.values) {
		return 0
	}
	v, err := strconv.ParseFloat(n.values[i], 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// child returns the first node directly under this one with one of the keywords, or an empty node.
func (n *node) child(keywords ...string) *node {
	if i := slices.IndexFunc(n.children, func(c *node) bool { return slices.Contains(keywords, c.keyword) }); i >= 0 {
		return n.children[i]
	}
	return &node{}
}

// code returns the node's own code, such as EPSG:6326, or "".
func (n *node) code() string {
	if id := n.child("AUTHORITY", "ID"); len(id.values) > 1 {
		return strings.ToUpper(id.values[0]) + ":" + id.values[1]
	}
	return ""
}
