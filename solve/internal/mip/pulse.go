package mip

import (
	"sync"
	"time"
)

// pulseInterval is the longest that a caller goes without word of a solve.
const pulseInterval = 250 * time.Millisecond

// A pulse repeats the last report during steps that make none, such as presolve or a long
// factorization. It is the one use of the clock, and no decision depends on it.
type pulse struct {
	calling sync.Mutex // held during any of the caller's functions
	report  func(Progress)
	last    Progress
	timer   *time.Timer // nil once the solve is over
}

// withPulse returns options whose functions are called one at a time, and a function that
// ends the calls.
func withPulse(opts Options, first Progress) (Options, func()) {
	if opts.Progress == nil {
		return opts, func() {}
	}
	p := &pulse{report: opts.Progress, last: first}
	p.locked(func() { p.timer = time.AfterFunc(pulseInterval, func() { p.locked(func() { p.send(p.last) }) }) })
	opts.Progress = func(now Progress) { p.locked(func() { p.send(now) }) }
	if improved := opts.Improved; improved != nil {
		opts.Improved = func(values []float64) { p.locked(func() { improved(values) }) }
	}
	if separate := opts.Separate; separate != nil {
		opts.Separate = func(values []float64, whole bool) (rows []Row) {
			p.locked(func() { rows = separate(values, whole) })
			return rows
		}
	}
	return opts, func() { p.locked(p.stop) }
}

func (p *pulse) locked(f func()) {
	p.calling.Lock()
	defer p.calling.Unlock()
	f()
}

func (p *pulse) send(now Progress) {
	if p.timer == nil {
		return
	}
	if now.Stage != StageStart { // which is reported once
		p.last = now
	}
	p.report(now)
	p.timer.Reset(pulseInterval)
}

func (p *pulse) stop() {
	p.timer.Stop()
	p.timer = nil
}
