// Package monitor follows one solve. A method offers its points, and the monitor checks them on the
// problem as given, keeps the best, and has package verdict decide the status.
//
// Monitor is public as solve.Monitor, so its fields and methods are promised to users. What only this
// module's engines need is a function of the package.
package monitor
