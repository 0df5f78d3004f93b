package libsvm

import (
	"context"
	"maps"
	"slices"
)

// columns numbers the indices that occur, in ascending order.
type columns struct {
	features []int64
	// One of the two maps an index to its column: the table if the indices are small enough for
	// it to be no larger than the entries, and the map if they are hashed.
	table  []int32
	hashed map[int64]int32
}

func findColumns(ctx context.Context, blocks []*block) (*columns, error) {
	var entries, largest int64
	for _, b := range blocks {
		entries, largest = entries+int64(len(b.entries)), max(largest, b.largest)
	}
	c := new(columns)
	if largest < 4*entries {
		c.table = make([]int32, largest+1)
	} else {
		c.hashed = make(map[int64]int32)
	}
	for _, b := range blocks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.mark(b.entries)
	}
	c.number()
	return c, nil
}

func (c *columns) mark(entries []entry) {
	for _, e := range entries {
		c.set(e.index, 1)
	}
}

// number replaces the marks by column numbers.
func (c *columns) number() {
	c.features = slices.Sorted(maps.Keys(c.hashed))
	for index, mark := range c.table {
		if mark != 0 {
			c.features = append(c.features, int64(index))
		}
	}
	for column, index := range c.features {
		c.set(index, int32(column))
	}
}

func (c *columns) set(index int64, column int32) {
	if c.hashed != nil {
		c.hashed[index] = column
	} else {
		c.table[index] = column
	}
}

func (c *columns) of(index int64) int32 {
	if c.hashed != nil {
		return c.hashed[index]
	}
	return c.table[index]
}
