// Package hugepage asks for huge pages, which many systems give only on request. In a virtual
// machine they make fresh memory several times cheaper, and scattered access to it faster.
package hugepage
