package verdict

// Patience counts the looks at an error since it last fell by a worthwhile share. The zero value is ready.
type Patience struct {
	best float64
	seen bool
	// Idle is the count.
	Idle int
}

// Observe notes an error, which is progress if it is below share times the best so far.
func (p *Patience) Observe(distance, share float64) {
	if p.Idle++; !p.seen || distance < share*p.best {
		p.best, p.seen, p.Idle = distance, true, 0
	}
}
