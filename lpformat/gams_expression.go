package lpformat

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// maxNesting bounds the depth of parentheses, and with it the stack.
const maxNesting = 200

// An operand is a polynomial of degree at most 2. Its terms are the tail of an
// expression, from the given positions on, so that sums move no memory.
type operand struct {
	terms, quadratic int
	constant         float64
	hasConstant      bool
}

// polynomial reads a whole expression into e.
func (r *gamsReader) polynomial(e *expression) {
	e.reset()
	line := r.tok.line
	sum := r.sum(e, 0)
	e.constant, e.hasConstant = sum.constant, sum.hasConstant
	for _, t := range e.terms {
		r.build.checkFinite(t.Value, "a coefficient", line)
	}
	if math.IsNaN(e.constant) {
		r.failAt(line, "the value of the expression is not a number")
	}
}

// constantExpression reads an expression with no variables.
func (r *gamsReader) constantExpression() float64 {
	if r.polynomial(&r.left); r.left.hasVariables() {
		r.failAt(r.prevLine, "a variable stands where a number is needed")
	}
	return r.left.constant
}

func (e *expression) newOperand() operand {
	return operand{terms: len(e.terms), quadratic: len(e.quadratic)}
}

// degree returns the degree of the last operand.
func (e *expression) degree(o operand) int {
	switch {
	case len(e.quadratic) > o.quadratic:
		return 2
	case len(e.terms) > o.terms:
		return 1
	default:
		return 0
	}
}

// apply replaces each number v in the last operand by f(v).
func (e *expression) apply(o *operand, f func(float64) float64) {
	for k := o.terms; k < len(e.terms); k++ {
		e.terms[k].Value = f(e.terms[k].Value)
	}
	for k := o.quadratic; k < len(e.quadratic); k++ {
		e.quadratic[k].Value = f(e.quadratic[k].Value)
	}
	if o.hasConstant {
		o.constant = f(o.constant)
	}
}

func (e *expression) scale(o *operand, factor float64) {
	if factor != 1 {
		e.apply(o, func(v float64) float64 { return v * factor })
	}
}

func (r *gamsReader) sum(e *expression, depth int) operand {
	if depth > maxNesting {
		r.failAt(r.tok.line, "parentheses nest deeper than the limit of %d", maxNesting)
	}
	total := e.newOperand()
	for first := true; first || r.tok.kind.isSign(); first = false {
		sign := r.signs()
		term := r.product(e, depth)
		e.scale(&term, sign)
		if term.hasConstant && total.hasConstant {
			total.constant += term.constant
		} else if term.hasConstant {
			total.constant, total.hasConstant = term.constant, true
		}
	}
	return total
}

// product reads factors joined by * and /. Numbers that follow a factor with
// variables are gathered and applied once, so a long chain takes linear time.
func (r *gamsReader) product(e *expression, depth int) operand {
	left := r.power(e, depth)
	numerator, denominator := 1.0, 1.0
	for r.tok.kind == tokStar || r.tok.kind == tokSlash {
		divides, degree := r.tok.kind == tokSlash, e.degree(left)
		r.next()
		sign := r.signs()
		right := r.power(e, depth)
		e.scale(&right, sign)
		switch {
		case divides && e.degree(right) > 0:
			r.failAt(r.prevLine, "division by a variable is not linear or quadratic")
		case divides && right.constant == 0:
			r.failAt(r.prevLine, "division by zero")
		case degree == 0 && divides:
			left.constant /= right.constant
		case degree == 0:
			e.scale(&right, left.constant)
			left = right
		case divides:
			denominator *= right.constant
		case e.degree(right) == 0:
			numerator *= right.constant
		default:
			left = r.multiply(e, left, right)
		}
	}
	if numerator != 1 || denominator != 1 {
		e.apply(&left, func(v float64) float64 { return v * numerator / denominator })
	}
	return left
}

// multiply replaces the last two operands, which both have variables, by their
// product.
func (r *gamsReader) multiply(e *expression, left, right operand) operand {
	if e.degree(left) == 2 {
		r.failAt(r.prevLine, "a product of more than two variables is not quadratic")
	}
	a, b := e.terms[left.terms:right.terms], e.terms[right.terms:]
	if r.expanded += len(a)*len(b) - 1; r.expanded > r.limits.Cells {
		r.failAt(r.prevLine, "products of sums expand to more terms than the limit of %d cells", r.limits.Cells)
	}
	for _, s := range a {
		for _, t := range b {
			e.quadratic = append(e.quadratic, model.QuadTerm{I: s.Column, J: t.Column, Value: s.Value * t.Value})
		}
	}
	linear := e.terms[:left.terms]
	keep := func(terms []model.Term, factor float64) {
		for k := 0; k < len(terms) && factor != 0; k++ {
			linear = append(linear, model.Term{Column: terms[k].Column, Value: terms[k].Value * factor})
		}
	}
	keep(a, right.constant)
	keep(b, left.constant)
	e.terms = linear
	left.constant, left.hasConstant = left.constant*right.constant, left.hasConstant && right.hasConstant
	return left
}

func (r *gamsReader) power(e *expression, depth int) operand {
	base := r.atom(e, depth)
	for r.accept(tokPower) {
		sign := r.signs()
		exponent := r.atom(e, depth)
		base = r.raise(e, base, sign*r.exponent(e, exponent))
	}
	return base
}

func (r *gamsReader) exponent(e *expression, o operand) float64 {
	if e.degree(o) > 0 {
		r.failAt(r.prevLine, "a variable in an exponent is not linear or quadratic")
	}
	return o.constant
}

// raise replaces the last operand by a power of it.
func (r *gamsReader) raise(e *expression, base operand, exponent float64) operand {
	switch {
	case e.degree(base) == 0:
		base.constant = math.Pow(base.constant, exponent)
	case exponent == 2:
		twin := e.newOperand()
		twin.constant, twin.hasConstant = base.constant, base.hasConstant
		e.terms = append(e.terms, e.terms[base.terms:]...)
		return r.multiply(e, base, twin)
	case exponent != 1:
		r.failAt(r.prevLine, "a variable to the power %v is not linear or quadratic", exponent)
	}
	return base
}

func (r *gamsReader) atom(e *expression, depth int) operand {
	o := e.newOperand()
	switch r.tok.kind {
	case tokNumber:
		o.constant, o.hasConstant = r.tok.value, true
	case tokOpen:
		r.next()
		o = r.sum(e, depth+1)
		r.expect(tokClose, `")"`)
		return o
	case tokName:
		j := r.build.findColumn(r.tok.text)
		if j < 0 {
			return r.namedValue(e, depth)
		}
		e.terms = append(e.terms, model.Term{Column: j, Value: 1})
	default:
		r.unfinished("a term")
	}
	if r.next(); r.tok.kind == tokDot && e.degree(o) == 1 {
		o.constant, o.hasConstant = r.boundOf(e.terms[o.terms].Column), true
		e.terms = e.terms[:o.terms]
	}
	return o
}

// boundOf reads the suffix of x.lo or x.up used as a number.
func (r *gamsReader) boundOf(j int) float64 {
	if r.next(); !r.tok.isAny("lo", "up") || r.inEquation {
		r.failAt(r.tok.line, "the attribute %s is not supported here", r.tok.describe())
	}
	value := r.build.columns.at(j).upper
	if r.tok.is("lo") {
		value = r.build.columns.at(j).lower
	}
	r.next()
	return value
}

// gamsFunctions are those that may be applied to numbers only.
var gamsFunctions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10, "abs": math.Abs,
	"ceil": math.Ceil, "floor": math.Floor, "sin": math.Sin, "cos": math.Cos,
}

var gamsConstants = map[string]float64{"inf": math.Inf(1), "eps": 0, "pi": math.Pi}

// namedValue reads a scalar, a named constant or a call.
func (r *gamsReader) namedValue(e *expression, depth int) operand {
	o := e.newOperand()
	o.hasConstant = true
	if s := r.symbol(); s != nil && s.kind == scalarSymbol {
		if !s.defined {
			r.failAt(r.tok.line, "the scalar %s has no value yet", r.tok.describe())
		}
		s.inEquation = s.inEquation || r.inEquation
		o.constant = s.value
	} else if value, ok := lookup(gamsConstants, &r.tok); ok {
		o.constant = value
	} else if r.peek(1).kind == tokOpen {
		return r.call(e, depth)
	} else {
		r.failAt(r.tok.line, "%s is not a declared variable or scalar", r.tok.describe())
	}
	r.next()
	return o
}

func (r *gamsReader) call(e *expression, depth int) operand {
	function, numeric := lookup(gamsFunctions, &r.tok)
	squares, raises := r.tok.is("sqr"), r.tok.isAny("power", "rpower")
	switch {
	case r.tok.isAny("sum", "prod", "smin", "smax"):
		r.refuseSets()
	case !numeric && !squares && !raises:
		r.failAt(r.tok.line, "the function %s is not supported: the model must be linear or quadratic", r.tok.describe())
	}
	r.skip(2)
	o := r.sum(e, depth+1)
	switch {
	case squares:
		o = r.raise(e, o, 2)
	case raises:
		r.expect(tokComma, `"," and an exponent`)
		o = r.raise(e, o, r.exponent(e, r.sum(e, depth+1)))
	case e.degree(o) > 0:
		r.failAt(r.prevLine, "a function of a variable is not linear or quadratic")
	default:
		o.constant = function(o.constant)
	}
	r.expect(tokClose, `")"`)
	return o
}
