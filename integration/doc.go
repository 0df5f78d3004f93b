// Package integration tests the product as it is installed: archives, the module, and reports in a browser.
package integration
