package sice

import (
	"sync"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// meter counts the columns of a whole fit, selection included.
type meter struct {
	mutex       sync.Mutex
	done, total int
	onColumn    func(done, total int)
	reporter    verdict.Reporter
	// solved adds up the columns that are done, at their smallest λ.
	solved verdict.Total
}

func (p *problem) newMeter() *meter {
	return &meter{total: len(p.columns), onColumn: p.OnColumn, reporter: verdict.NewReporter(p.Settings.Progress, p.Settings.Verbose)}
}

func (m *meter) count(column lp.Summary) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.done++
	m.solved.Add(column)
	m.reporter.Report(m.solved.Summary)
	if m.onColumn != nil {
		m.onColumn(m.done, max(m.done, m.total))
	}
}

// expect adds columns that a search is about to solve.
func (m *meter) expect(columns int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.total += columns
}
