// Package verdict decides the status, bound and gap of every result. Engines and certifiers only
// hand it numbers, so there is one place to look for what "optimal" means.
package verdict
