package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// All figures are invented. Amounts are in thousands of tons, and prices in
// dollars a ton.
const (
	firstDemand, demandGrowth = 800, 25 // of alloy in a year
	interest                  = 0.04
	holdingCost               = 3    // for a year
	reserves                  = 9000 // of domestic ore
	upgradeYield              = 0.4  // of high-grade ore from domestic ore
	plantLife                 = 10   // years
)

const high, low = 0, 1 // the grades of ore

var (
	grades = []struct {
		name  string
		stock float64 // at the start, and at least at the end
	}{high: {"high", 1400}, low: {"low", 700}}

	alloys = []struct {
		name        string
		share, cost float64    // the share of demand that only it meets; a ton of ore smelted
		yield       [2]float64 // by grade
	}{{"ferro", 0.6, 22, [2]float64{0.55, 0.3}}, {"silico", 0.15, 26, [2]float64{0.6, 0.48}}}

	// A region's price is base + rise × the amount bought in the year.
	regions = []struct {
		name       string
		grade      int
		base, rise float64
	}{{"africa", high, 42, 0.03}, {"india", high, 38, 0.045}, {"brazil", low, 24, 0.025}}

	plants = []struct {
		name                  string
		capacity, run, expand float64 // what exists at the start; the costs of a ton, and of room for one a year
	}{{"mine", 200, 9, 30}, {"upgrade", 100, 11, 55}}
)

// A planner adds the years to a model in turn.
type planner struct {
	model.Problem
	year, years int
	stock       [2]int   // by grade: the column for the end of last year
	built       [2][]int // by plant and year
	mined       []model.Term
}

func build(years int) *model.Problem {
	p := &planner{Problem: model.Problem{Name: "manganese", ObjectiveName: "cost"}, years: years}
	for g, grade := range grades {
		p.stock[g] = p.AddColumn(p.name("stock_"+grade.name), 0, grade.stock, grade.stock)
	}
	for p.year = 1; p.year <= years; p.year++ {
		used, arrived := p.smelt(), p.buy()
		arrived[high] = append(arrived[high], term(upgradeYield, p.upgrade()))
		p.carry(used, arrived)
	}
	p.AddRow("reserves", -model.Inf(), reserves, p.mined...)
	return &p.Problem
}

func term(value float64, column int) model.Term { return model.Term{Column: column, Value: value} }

func (p *planner) name(stem string) string { return fmt.Sprintf("%s(%d)", stem, p.year) }

func (p *planner) discount() float64 { return math.Pow(1+interest, float64(1-p.year)) }

// activity adds a column for this year, with its cost discounted.
func (p *planner) activity(stem string, cost float64) int {
	return p.AddColumn(p.name(stem), cost*p.discount(), 0, model.Inf())
}

// smelt meets the year's demand, and returns by grade the ore that it takes away.
func (p *planner) smelt() (used [2][]model.Term) {
	demand := float64(firstDemand + demandGrowth*(p.year-1))
	var total []model.Term
	for _, alloy := range alloys {
		var made []model.Term
		for g, grade := range grades {
			ore := p.activity(alloy.name+"_from_"+grade.name, alloy.cost)
			made, used[g] = append(made, term(alloy.yield[g], ore)), append(used[g], term(-1, ore))
		}
		p.AddRow(p.name("demand_"+alloy.name), alloy.share*demand, model.Inf(), made...)
		total = append(total, made...)
	}
	p.AddRow(p.name("demand"), demand, model.Inf(), total...)
	return used
}

// buy returns the year's imports by grade. Their cost is the quadratic part.
func (p *planner) buy() (bought [2][]model.Term) {
	for _, region := range regions {
		j := p.activity("import_"+region.name, region.base)
		p.Quadratic = append(p.Quadratic, model.QuadTerm{I: j, J: j, Value: region.rise * p.discount()})
		bought[region.grade] = append(bought[region.grade], term(1, j))
	}
	return bought
}

// upgrade mines and upgrades domestic ore, within the capacity built in earlier
// years, and returns the column of the ore upgraded. A new plant is charged only
// for the share of its life that lies within the plan.
func (p *planner) upgrade() int {
	var run [2]int
	for k, plant := range plants {
		run[k] = p.activity(plant.name, plant.run)
		terms := []model.Term{term(1, run[k])}
		for _, j := range p.built[k][max(0, len(p.built[k])-plantLife):] {
			terms = append(terms, term(-1, j))
		}
		p.AddRow(p.name("capacity_"+plant.name), -model.Inf(), plant.capacity, terms...)
		if left := p.years - p.year; left > 0 {
			p.built[k] = append(p.built[k], p.activity("build_"+plant.name, plant.expand*min(1, float64(left)/plantLife)))
		}
	}
	p.AddRow(p.name("feed"), 0, 0, term(1, run[0]), term(-1, run[1]))
	p.mined = append(p.mined, term(1, run[0]))
	return run[1]
}

// carry lets ore be used only from last year's stock, and makes this year's.
func (p *planner) carry(used, arrived [2][]model.Term) {
	for g, grade := range grades {
		left := slices.Concat(used[g], []model.Term{term(1, p.stock[g])})
		p.AddRow(p.name("on_hand_"+grade.name), 0, model.Inf(), left...)
		if p.stock[g] = p.activity("stock_"+grade.name, holdingCost); p.year == p.years {
			p.Columns[p.stock[g]].Lower = grade.stock
		}
		p.AddRow(p.name("balance_"+grade.name), 0, 0, append(slices.Concat(left, arrived[g]), term(-1, p.stock[g]))...)
	}
}
