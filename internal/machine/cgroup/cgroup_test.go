package cgroup

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestTheLeastLimitUpToTheRootHolds(t *testing.T) {
	const (
		own, table, top = "proc/self/cgroup", "proc/self/mountinfo", "sys/fs/cgroup/"
		version2        = "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
	)
	none := math.Inf(1)
	for name, c := range map[string]struct {
		files        map[string]string
		memory, cpus float64
	}{
		"no groups": {nil, none, none},
		"no limits": {map[string]string{own: "0::/a\n", table: version2, top + "a/memory.max": "max\n", top + "a/cpu.max": "max 100000\n"}, none, none},
		"Slurm, version 2": {map[string]string{
			own: "0::/system.slice/job_7/step:0\n", table: version2,
			top + "system.slice/job_7/step:0/memory.max": "900\n", top + "system.slice/job_7/memory.max": "500\n", top + "system.slice/job_8/memory.max": "1\n",
			top + "system.slice/job_7/step:0/cpu.max": "400000 100000\n", top + "system.slice/cpu.max": "75000 50000\n",
		}, 500, 1.5},
		"Slurm, version 1 beside 2": {map[string]string{
			own: "5:cpuset:/other\n4:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7\n0::/\n",
			table: "31 22 0:27 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n32 22 0:28 / /groups/my\\040memory rw - cgroup cgroup rw,memory\n" +
				"33 22 0:29 / /groups/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n",
			"groups/my memory/slurm/job_7/step_0/memory.limit_in_bytes": "9223372036854771712\n", "groups/my memory/slurm/job_7/memory.limit_in_bytes": "500\n",
			"groups/cpu,cpuacct/slurm/job_7/cpu.cfs_quota_us": "-1\n", "groups/cpu,cpuacct/slurm/job_7/cpu.cfs_period_us": "100000\n",
			"groups/cpu,cpuacct/slurm/cpu.cfs_quota_us": "100000\n", "groups/cpu,cpuacct/slurm/cpu.cfs_period_us": "100000\n",
		}, 500, 1},
		"a container that mounts its own group": {map[string]string{
			own: "4:memory:/docker/abc/inner\n", table: "32 22 0:28 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
			top + "memory/memory.limit_in_bytes": "900\n", top + "memory/inner/memory.limit_in_bytes": "500\n",
		}, 500, none},
		"a parent that is out of sight": {map[string]string{own: "4:memory:/\n", top + "memory/memory.stat": "cache 1\nhierarchical_memory_limit 500\n"}, 500, none},
		"a group outside the namespace": {map[string]string{own: "0::/../a\n", table: version2, top + "a/memory.max": "1\n"}, none, none},
		"no table of mounts":            {map[string]string{own: "0::/a/b\n", top + "a/memory.max": "500\n"}, 500, none},
		"no /proc":                      {map[string]string{top + "memory.max": "500\n", top + "cpu.max": "50000 100000\n"}, 500, 0.5},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		require.Equal(t, []float64{c.memory, c.cpus}, []float64{Memory(root), CPUs(root)}, name)
	}
}
