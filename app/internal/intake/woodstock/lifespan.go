package woodstock

type lifespan struct {
	mask mask
	age  int
}

func (m *model) readLifespan(src source) error {
	return src.each(func(l line) error {
		if l.keyword() != "" {
			return l.unknown()
		}
		s := m.scan(l)
		m.lifespans = append(m.lifespans, lifespan{s.mask(), s.whole("the lifespan", 0, mostAge)})
		return s.end()
	})
}
