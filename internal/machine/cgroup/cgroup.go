// Package cgroup reads the limits that Linux's control groups, version 1 or 2, put on this process.
// A group is bound by all those above it, and schedulers such as Slurm set the limit on one of those.
package cgroup

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Memory returns the least limit in bytes, or +Inf. root is the whole file system.
func Memory(root fs.FS) float64 {
	limit := math.Inf(1)
	for _, group := range groups(root, "memory") {
		limit = min(limit, positive(read(root, group, "memory.max")), positive(read(root, group, "memory.limit_in_bytes")))
		// In version 1 this also covers the groups that a container cannot see.
		for line := range strings.Lines(read(root, group, "memory.stat")) {
			if bytes, found := strings.CutPrefix(line, "hierarchical_memory_limit "); found {
				limit = min(limit, positive(bytes))
			}
		}
	}
	return limit
}

// CPUs returns the least quota of processor time, in cores, or +Inf. root is the whole file system.
func CPUs(root fs.FS) float64 {
	limit := math.Inf(1)
	for _, group := range groups(root, "cpu") {
		quota, period, found := strings.Cut(read(root, group, "cpu.max"), " ")
		if !found {
			quota, period = read(root, group, "cpu.cfs_quota_us"), read(root, group, "cpu.cfs_period_us")
		}
		if length := positive(period); !math.IsInf(length, 1) {
			limit = min(limit, positive(quota)/length)
		}
	}
	return limit
}

// read returns "" for a file that is absent.
func read(root fs.FS, folder, name string) string {
	text, _ := fs.ReadFile(root, path.Join(".", folder, name))
	return string(text)
}

// positive returns +Inf for each way to say that there is no limit: nothing, max and -1.
func positive(text string) float64 {
	if v, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64); err == nil && v > 0 {
		return float64(v)
	}
	return math.Inf(1)
}

// groups returns the directories of the process's group for a controller, and of all above it.
func groups(root fs.FS, controller string) []string {
	own, unified := membership(root, controller)
	// A container has its own group at the usual places, whatever /proc says of it.
	folders := []string{"/sys/fs/cgroup", "/sys/fs/cgroup/" + controller}
	for _, m := range mounts(root, controller, unified) {
		below, inside := strings.CutPrefix(own+"/", strings.TrimSuffix(m.group, "/")+"/")
		if !inside || slices.Contains(strings.Split(below, "/"), "..") {
			continue
		}
		for below = path.Clean("/" + below); below != "/"; below = path.Dir(below) {
			folders = append(folders, path.Join(m.point, below))
		}
		folders = append(folders, m.point)
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// membership returns the process's group, and whether it is of version 2, which has the controllers that version 1 leaves.
func membership(root fs.FS, controller string) (group string, unified bool) {
	for line := range strings.Lines(read(root, "/proc/self", "cgroup")) {
		switch fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			group = fields[2]
		case listed(fields[1], controller):
			return fields[2], false
		}
	}
	return group, true
}

// mount shows a group, with those below it, at a point of the file system.
type mount struct{ group, point string }

// mounts returns those of a controller's hierarchy, or else the usual one.
func mounts(root fs.FS, controller string, unified bool) (found []mount) {
	for line := range strings.Lines(read(root, "/proc/self", "mountinfo")) {
		head, tail, _ := strings.Cut(line, " - cgroup")
		place, kind := strings.Split(head, " "), strings.Split(strings.TrimSuffix(tail, "\n"), " ")
		if len(place) < 5 || len(kind) < 3 {
			continue
		}
		if version2 := kind[0] == "2"; version2 == unified && (unified || listed(kind[2], controller)) {
			found = append(found, mount{unescape(place[3]), unescape(place[4])})
		}
	}
	switch {
	case found != nil:
		return found
	case unified:
		return []mount{{"/", "/sys/fs/cgroup"}}
	}
	return []mount{{"/", "/sys/fs/cgroup/" + controller}}
}

var unescape = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace

func listed(list, name string) bool { return slices.Contains(strings.Split(list, ","), name) }
