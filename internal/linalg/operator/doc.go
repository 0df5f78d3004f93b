// Package operator gets at the entries of an lp.Operator, in the cheapest way that it allows.
package operator
