package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// element is the type of an array's values.
type element struct {
	size   int
	decode func([]byte) float64
}

// parseElement reads a type such as "<f8": byte order, kind and size in bytes.
func parseElement(descr string) (element, error) {
	var order binary.ByteOrder = binary.LittleEndian
	if strings.HasPrefix(descr, ">") {
		order = binary.BigEndian
	}
	switch strings.TrimLeft(descr, "<>|=") {
	case "f8":
		return element{8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }}, nil
	case "f4":
		return element{4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }}, nil
	case "f2":
		return element{2, func(b []byte) float64 { return halfPrecision(order.Uint16(b)) }}, nil
	case "i8":
		return element{8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }}, nil
	case "i4":
		return element{4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }}, nil
	case "i2":
		return element{2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }}, nil
	case "i1":
		return element{1, func(b []byte) float64 { return float64(int8(b[0])) }}, nil
	case "u8":
		return element{8, func(b []byte) float64 { return float64(order.Uint64(b)) }}, nil
	case "u4":
		return element{4, func(b []byte) float64 { return float64(order.Uint32(b)) }}, nil
	case "u2":
		return element{2, func(b []byte) float64 { return float64(order.Uint16(b)) }}, nil
	case "u1", "b1":
		return element{1, func(b []byte) float64 { return float64(b[0]) }}, nil
	case "f12", "f16":
		return element{}, errors.New("the array holds long doubles, whose layout depends on the machine that wrote them " +
			"and is not in the file; save array.astype(float)")
	case "":
		return element{}, errors.New("the array holds records with named fields; save a plain array of numbers")
	}
	return element{}, fmt.Errorf("the array's type %s is not a real number type; save array.astype(float)", input.Quote(descr))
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
