package ndarray

import (
	"encoding/binary"
	"math"
)

// Type is how a file stores a real number.
type Type int

// The types that the formats have between them.
const (
	Float64 Type = iota + 1
	Float32
	Float16
	Int64
	Int32
	Int16
	Int8
	Uint64
	Uint32
	Uint16
	Uint8
)

// Element decodes the numbers of one type and byte order.
type Element struct {
	// Size is in bytes.
	Size   int
	Decode func([]byte) float64
}

// In returns the element of type t in a byte order.
func (t Type) In(order binary.ByteOrder) Element {
	switch t {
	case Float64:
		return Element{8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }}
	case Float32:
		return Element{4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }}
	case Float16:
		return Element{2, func(b []byte) float64 { return halfPrecision(order.Uint16(b)) }}
	case Int64:
		return Element{8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }}
	case Int32:
		return Element{4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }}
	case Int16:
		return Element{2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }}
	case Int8:
		return Element{1, func(b []byte) float64 { return float64(int8(b[0])) }}
	case Uint64:
		return Element{8, func(b []byte) float64 { return float64(order.Uint64(b)) }}
	case Uint32:
		return Element{4, func(b []byte) float64 { return float64(order.Uint32(b)) }}
	case Uint16:
		return Element{2, func(b []byte) float64 { return float64(order.Uint16(b)) }}
	}
	return Element{1, func(b []byte) float64 { return float64(b[0]) }}
}

// halfPrecision decodes IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
func halfPrecision(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&0x1f), float64(bits&0x3ff)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
