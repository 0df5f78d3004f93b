// Package monitor is the one stop test of all methods. A method offers its points, and only the
// monitor, from what it checks on the problem as given, decides the status.
package monitor
