// Package sensitivity answers "what if" about a linear program: how far its
// data may move before the optimal basis changes ([Analyze]), and what the
// optimum is for every value of one parameter ([Sweep]) or of two ([Map]).
//
// # Method
//
// Let parameters t move the costs, or else the right-hand sides, linearly. With
// the right sign, the optimal objective is then a convex, piecewise linear
// function g(t) on a convex domain. One solve at a point gives one of two facts
// that hold for every t:
//
//   - An optimum gives a support: a linear function that equals g at the point
//     and is nowhere above it. For costs it is the return of the optimal plan,
//     and for right-hand sides the value that the shadow prices put on them.
//   - A ray, or a set of Farkas weights, gives a cut: a half-plane around the
//     point in which there is no optimum.
//
// The upper envelope of the supports found so far divides what the cuts leave
// into convex cells. Solving at a corner of a cell either adds a support or a
// cut, or shows that g meets the envelope there. Once g meets it at all the
// corners of a cell, convexity makes them equal throughout the cell. So the
// search ends with a proof that no piece is missing, and since it looks at
// returns and never at bases, degeneracy can neither split a piece nor hide
// one. Each solve starts from the basis of the one before, at a point nearby.
//
// The idea is that of Eisner and Severance for one parameter, and of Benson's
// outer approximation for more.
package sensitivity
