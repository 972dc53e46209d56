package woodstock

// A heading reads what follows its keyword, and returns the reader of the items under it.
type heading func(*scanner) (item func(*scanner))

// over returns the heading that is only a keyword over its items.
func over(item func(*scanner)) heading {
	return func(*scanner) func(*scanner) { return item }
}

// readUnder reads statements that are keywords, and the items that follow each on its line or under it.
// A keyword whose heading is nil is passed over, and may have no items.
func (m *model) readUnder(statements []line, headings map[string]heading) error {
	var item func(*scanner)
	for _, l := range statements {
		s := m.scan(l)
		switch read, known := headings[l.keyword()]; {
		case read != nil:
			s = m.scan(l.rest())
			item = read(s)
		case known:
			item = nil
			continue
		case item == nil || l.keyword() != "":
			return l.unknown()
		}
		if !s.done() {
			item(s)
		}
		if err := s.end(); err != nil {
			return err
		}
	}
	return nil
}
