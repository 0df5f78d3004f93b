//go:build linux

package sice

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

const slurmConfig = `ClusterName=test
SlurmctldHost=%[1]s(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
SlurmUser=%[4]s
SlurmdUser=%[4]s
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=%[5]s
SlurmdSpoolDir=%[5]s
SlurmctldPidFile=%[5]s/slurmctld.pid
SlurmdPidFile=%[5]s/slurmd.pid
SlurmctldLogFile=%[5]s/slurmctld.log
SlurmdLogFile=%[5]s/slurmd.log
NodeName=%[1]s NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=ALL Default=YES State=UP
`

func freePort(t *testing.T) int {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	require.NoError(t, err)
	defer listener.Close()
	address, ok := listener.Addr().(*net.TCPAddr)
	require.True(t, ok)
	return address.Port
}

// startSlurm runs a cluster of one node on loopback until the test ends.
func startSlurm(t *testing.T, shell *testkit.Shell) {
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	controller, node := testkit.Program(t, "slurmctld"), testkit.Program(t, "slurmd")
	testkit.Program(t, "sbatch")
	host, err := os.Hostname()
	require.NoError(t, err)
	host, _, _ = strings.Cut(host, ".")
	me, err := user.Current()
	require.NoError(t, err)
	state := t.TempDir()
	config := filepath.Join(state, "slurm.conf")
	require.NoError(t, os.WriteFile(config, fmt.Appendf(nil, slurmConfig, host, freePort(t), freePort(t), me.Username, state), 0o600))
	t.Setenv("SLURM_CONF", config)
	for _, program := range []string{controller, node} {
		daemon := exec.CommandContext(t.Context(), program, "-D")
		daemon.Cancel = func() error { return daemon.Process.Signal(syscall.SIGTERM) }
		daemon.WaitDelay = 5 * time.Second
		require.NoError(t, daemon.Start())
		t.Cleanup(func() { _ = daemon.Wait() })
	}
	await(t, "the node to be idle", func() bool { return strings.Contains(shell.Outside("sinfo", "-h", "-o", "%T"), "idle") })
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(90 * time.Second); !done(); time.Sleep(100 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "gave up waiting for %s", what)
	}
}

func TestSlurmRunSurvivesAKilledTask(t *testing.T) {
	testkit.SkipSlow(t)
	shell := testkit.NewShell(t, map[string]string{"hold": ""})
	startSlurm(t, shell)
	shell.Run(0, "fit example:sonar --lambda 0.1 -o single.mtx --edges single.csv")

	// The wrapper holds task 1 back, so that it is surely running when it is killed.
	wrapper := fmt.Sprintf("#!/bin/sh\nif [ \"$SLURM_ARRAY_TASK_ID\" = 1 ] && [ -e hold ]; then touch held; sleep 100; fi\nexec env %s=1 '%s' \"$@\"\n",
		testkit.AsCommand, shell.Command("").Path)
	require.NoError(t, os.WriteFile(shell.Path("sice"), []byte(wrapper), 0o700))
	t.Setenv("SICE", shell.Path("sice"))
	script, err := filepath.Abs("../../../deploy/slurm/submit")
	require.NoError(t, err)
	submit := func(data string) (array string) {
		return strings.Fields(shell.Outside(script, "3", "run%a", data, "--lambda", "0.1"))[1]
	}
	drained := func() bool { return strings.TrimSpace(shell.Outside("squeue", "-h")) == "" }

	array := submit("example:sonar")
	await(t, "task 1 to start", func() bool { _, err := os.Stat(shell.Path("held")); return err == nil })
	shell.Outside("scancel", array+"_1")
	await(t, "the first run", drained)
	require.Contains(t, shell.Read("run%a/logs/merge.log"), "missing, so run them: 1/3")
	require.NoFileExists(t, shell.Path("run%a/omega.mtx"))

	require.NoError(t, os.Remove(shell.Path("hold")))
	submit("example:sonar")
	await(t, "the second run", drained)
	require.Contains(t, shell.Read("run%a/logs/fit-0.log"), "skipped")
	require.NotContains(t, shell.Read("run%a/logs/fit-1.log"), "skipped")
	require.Equal(t, shell.Read("single.mtx"), shell.Read("run%a/omega.mtx"))
	require.Equal(t, shell.Read("single.csv"), shell.Read("run%a/edges.csv"))

	// Every task fails, and the shards that are there belong to the fit before.
	require.NoError(t, os.Remove(shell.Path("run%a/omega.mtx")))
	submit("absent.csv")
	await(t, "the third run", drained)
	require.Contains(t, shell.Read("run%a/logs/merge.log"), "missing, so run them: 0/3, 1/3, 2/3")
	require.NoFileExists(t, shell.Path("run%a/omega.mtx"))
}
