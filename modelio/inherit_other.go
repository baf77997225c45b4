//go:build !unix

package modelio

import (
	"io/fs"
	"os"
)

// inherit gives a file the permissions of the one it replaces, as far as the
// file system allows.
func inherit(file *os.File, old fs.FileInfo) { _ = file.Chmod(old.Mode().Perm()) }
