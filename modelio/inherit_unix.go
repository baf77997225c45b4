//go:build unix

package modelio

import (
	"io/fs"
	"os"
	"syscall"
)

// inherit gives a file the owner, group and permissions of the one it replaces,
// as far as the user and the file system allow.
func inherit(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
	_ = file.Chmod(old.Mode().Perm())
}
