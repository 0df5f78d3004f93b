package integration

import (
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// programs holds the commands of this checkout, once a test has asked for them.
var programs string

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "sparselp-commands"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(programs)
	m.Run()
}

// Symbols and debugging data would take much of the time of linking.
var build = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-ldflags=-s -w", "-o", programs+string(filepath.Separator), module+"/cmd/...").CombinedOutput()
})

// built returns the folder of the commands.
func built(t *testing.T) string {
	t.Helper()
	out, err := build()
	require.NoError(t, err, "%s", out)
	return programs
}
