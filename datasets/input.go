package datasets

// Input says how a file was read. It calls a column by its header, or else by its number from 1.
type Input struct {
	// Rows and Columns are the size of the data in the file, after any transposing.
	Rows, Columns      int
	Header, Transposed bool
	// Array is the array that was taken from an archive.
	Array string
	// Label and RowNames are empty if there is no such column. Label may also be the source of the labels.
	Label, RowNames string
	// LabelByPosition says that data to predict had one column too many, and that nothing else marked it as the label.
	LabelByPosition bool
	// Dropped lists the columns that were left out, and Encoded those of categories or of True and False.
	Dropped, Encoded []string
	// Dates lists the columns that became days since 1970.
	Dates []string
	// Groups and Time are the columns that were asked for as such, or empty.
	Groups, Time string
	// LikelyGroups and LikelyTime are columns that look like ids that repeat and like time, but were not asked for
	// as such, or are empty. Folds that ignore them flatter a model.
	LikelyGroups, LikelyTime string
	// droppedPlaces are those of the dropped columns among all but the label and the row names, from 0.
	droppedPlaces []int
	// Unknown counts those of Dropped that a model's training data did not have.
	Unknown int
	// DroppedRows lists the rows of the file that were left out, and Incomplete those that were kept
	// to predict although they lack values. Both count from 0.
	DroppedRows, Incomplete []int
	// Filled counts the missing cells that were filled in.
	Filled int
	// Notes tell of choices for which the evidence was clear, and Warnings of those that may be wrong.
	Notes, Warnings []string
}

// FileRow returns the row of the file that a row of the data came from, both counted from 0.
func (in *Input) FileRow(row int) int { return placeBefore(row, in.DroppedRows) }

// FileColumn returns the place that a column of X would have if no column had been left out, both counted from 0.
// It holds for tables of numbers and for arrays.
func (in *Input) FileColumn(column int) int { return placeBefore(column, in.droppedPlaces) }

// placeBefore returns where an entry of a list was before those at some ascending places were taken out.
func placeBefore(place int, removed []int) int {
	for _, gone := range removed {
		if gone <= place {
			place++
		}
	}
	return place
}

// DroppedColumns counts the columns that [Input.FileColumn] allows for.
func (in *Input) DroppedColumns() int { return len(in.droppedPlaces) }

// KeepRows takes the entries of dropped rows out of a list with an entry for each row of the file,
// such as sample weights. A list of another length is returned as it is.
func (in *Input) KeepRows(values []float64) []float64 {
	if len(values) != in.Rows {
		return values
	}
	return without(values, in.DroppedRows)
}

// without returns a list less the entries at some ascending places.
func without[T float64 | int | int32 | string](list []T, places []int) []T {
	if len(places) == 0 || list == nil {
		return list
	}
	kept, from := make([]T, 0, len(list)-len(places)), 0
	for _, place := range places {
		kept, from = append(kept, list[from:place]...), place+1
	}
	return append(kept, list[from:]...)
}
