package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lpkit-go/lpkit/internal/svg"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

const mapSide = 520

// mapPalette is pale, so that black numbers stand out on every colour.
var mapPalette = [...]string{
	"#a8cfe8", "#fbd49b", "#b5dfae", "#f4b3b0", "#cfc0e6", "#f6ec9f", "#a5dcd6", "#e3c4a8", "#f3c6de", "#cfdc98",
}

func (m *mapResult) draw() []byte {
	plot := svg.Plot{Width: mapSide, Height: mapSide}
	plot.X, plot.Y = m.axes()
	plot.Corner = svg.Point{X: 8 + plot.LeftMargin(), Y: figureTop}
	colours := m.colours()
	legend := m.legend(colours)
	corner := svg.Point{X: plot.Corner.X + mapSide + 30, Y: figureTop}
	title := fmt.Sprintf("%s of %s and %s", m.kindName(), m.x.name, m.y.name)
	d := newFigure(corner.X+legend.width()+figureMargin, figureTop+mapSide+figureBottom, title, m.census(), m.problem)

	shapes := make([][]svg.Point, len(m.regions))
	for k, r := range m.regions {
		for _, p := range r.Polygon {
			shapes[k] = append(shapes[k], plot.At(p.X, p.Y))
		}
	}
	// From the last, so that the borders of the optimal regions lie on top.
	for k, r := range slices.Backward(m.regions) {
		style := svg.Style{Fill: colours[k], Stroke: "#4a5560", Width: 0.8, Tip: m.tip(k)}
		if len(m.regions) > longList {
			style.Width = 0.35
		}
		if r.Status != model.Optimal {
			style.Stroke, style.Width, style.Dashed = "#9aa5b1", 0.6, true
		}
		d.Polygon(style, shapes[k]...)
	}
	d.Axes(plot)
	labels := mapLabels{d: d, plot: plot}
	if p, ok := m.present(); ok && plot.X.Low <= p.X && p.X <= plot.X.High && plot.Y.Low <= p.Y && p.Y <= plot.Y.High {
		labels.taken, legend.present = []svg.Point{plot.At(p.X, p.Y)}, true
		drawPresent(d, labels.taken[0])
	}
	labels.place(m.regions, shapes, len(legend.rows))
	legend.draw(d, corner)
	return d.Bytes()
}

// axes span the box or, for a local map, the optimal regions within it.
func (m *mapResult) axes() (x, y svg.Axis) {
	x, y = svg.Axis{Title: m.x.title, Low: m.x.Low, High: m.x.High}, svg.Axis{Title: m.y.title, Low: m.y.Low, High: m.y.High}
	if !m.local {
		return x, y
	}
	x.Low, x.High, y.Low, y.High = x.High, x.Low, y.High, y.Low
	for _, r := range m.regions {
		for _, p := range r.Polygon {
			x.Low, x.High, y.Low, y.High = min(x.Low, p.X), max(x.High, p.X), min(y.Low, p.Y), max(y.High, p.Y)
		}
	}
	return x, y
}

// colours gives each optimal region the next colour that no neighbour has.
func (m *mapResult) colours() []string {
	colours := make([]string, len(m.regions))
	for k, r := range m.regions {
		colours[k] = voidColour(r.Status)
		for turn := 0; r.Status == model.Optimal && turn < len(mapPalette); turn++ {
			colours[k] = mapPalette[(k+turn)%len(mapPalette)]
			if !slices.ContainsFunc(r.Neighbours, func(l int) bool { return colours[l] == colours[k] }) {
				break
			}
		}
	}
	return colours
}

func (m *mapResult) tip(k int) string {
	r, summary := m.regions[k], voidLabel(m.regions[k].Status)
	if r.Status == model.Optimal {
		summary = returnText(r.Objective)
	}
	return fmt.Sprintf("Region %d: %s\n%s", k+1, summary, m.change(k, 3))
}

func drawPresent(d *svg.Drawing, at svg.Point) {
	d.Circle(at, 5, svg.Style{Fill: presentColour, Stroke: "#ffffff", Width: 1.5})
}

// mapLabels numbers regions, keeping the numbers apart.
type mapLabels struct {
	d     *svg.Drawing
	plot  svg.Plot
	taken []svg.Point
}

// place numbers each region that has room. One of the first few that has none
// gets its number nearby, with a line to it.
func (l *mapLabels) place(regions []sensitivity.Region, shapes [][]svg.Point, listed int) {
	var cramped []int
	for k, r := range regions {
		centre, text := l.plot.At(r.Centre.X, r.Centre.Y), strconv.Itoa(k+1)
		if r.Status != model.Optimal && l.inside(shapes[k], centre, text+" "+voidLabel(r.Status)) {
			continue
		}
		if !l.inside(shapes[k], centre, text) && k < listed && len(regions) <= longList {
			cramped = append(cramped, k)
		}
	}
	for _, k := range cramped {
		l.callOut(l.plot.At(regions[k].Centre.X, regions[k].Centre.Y), strconv.Itoa(k+1))
	}
}

// inside writes a text in a shape at the largest size that fits, if any does.
func (l *mapLabels) inside(shape []svg.Point, centre svg.Point, text string) bool {
	for _, size := range []float64{13, 10} {
		font := svg.Font{Size: size, Anchor: svg.Middle}
		across, up := font.Width(text)/2+1, 0.36*size+1
		for _, shift := range []svg.Point{{}, {Y: -15}, {Y: 15}, {X: 18}, {X: -18}} {
			at := svg.Point{X: centre.X + shift.X, Y: centre.Y + shift.Y}
			if shapeHolds(shape, at, across, up) && l.isClear(at, 13) {
				l.d.Text(svg.Point{X: at.X, Y: at.Y + 0.36*size}, text, font)
				l.taken = append(l.taken, at)
				return true
			}
		}
	}
	return false
}

// shapeHolds reports whether a convex shape, clockwise on the screen's downward
// axis, holds a rectangle given by its centre and half sides.
func shapeHolds(shape []svg.Point, centre svg.Point, across, up float64) bool {
	for k, p := range shape {
		q := shape[(k+1)%len(shape)]
		dx, dy := q.X-p.X, q.Y-p.Y
		if dy*(centre.X-p.X)-dx*(centre.Y-p.Y) < math.Abs(dy)*across+math.Abs(dx)*up {
			return false
		}
	}
	return true
}

func (l *mapLabels) isClear(at svg.Point, distance float64) bool {
	return !slices.ContainsFunc(l.taken, func(p svg.Point) bool { return math.Hypot(p.X-at.X, p.Y-at.Y) < distance })
}

// callOut puts a number in a disc at the nearest free place, with a line to the
// target.
func (l *mapLabels) callOut(target svg.Point, text string) {
	const radius, directions = 8, 16
	frame := l.plot.Corner
	for reach := 24.0; reach < mapSide/2; reach += 12 {
		for turn := range directions {
			sine, cosine := math.Sincos(2 * math.Pi * float64(turn+2) / directions)
			at := svg.Point{X: target.X + reach*cosine, Y: target.Y - reach*sine}
			within := min(at.X-frame.X, at.Y-frame.Y, frame.X+mapSide-at.X, frame.Y+mapSide-at.Y) > radius+2
			if !within || !l.isClear(at, 2*radius+4) {
				continue
			}
			l.d.Line(svg.Style{Stroke: svg.Ink, Width: 0.7}, target, at)
			l.d.Circle(target, 1.3, svg.Style{Fill: svg.Ink})
			l.d.Circle(at, radius, svg.Style{Fill: "#ffffff", Stroke: svg.Ink, Width: 0.7})
			l.d.Text(svg.Point{X: at.X, Y: at.Y + 3.6}, text, svg.Font{Size: 10, Anchor: svg.Middle})
			l.taken = append(l.taken, at)
			return
		}
	}
}
