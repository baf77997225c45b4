// Package transform turns a model into another model.
//
// A transformation leaves its argument as it was. Where it changes what the
// model means, the result has no trail, since the way back no longer holds.
package transform
