//go:build unix

package modelio_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/modelio"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, text)
		return errors.Join(writeErr, err)
	}
}

func TestReplaceFileIsAllOrNothing(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "model"), filepath.Join(folder, "link")
	must(0, os.Symlink("model", link))
	must(0, modelio.ReplaceFile(link, writing("old", nil))) // through a link to nothing
	must(0, os.Chmod(path, 0o660))
	state := func() string {
		return fmt.Sprint(string(must(os.ReadFile(path))), " ", must(os.Stat(path)).Mode(), " ", must(os.Readlink(link)), " ", len(must(os.ReadDir(folder))))
	}
	if err := modelio.ReplaceFile(link, writing("half", io.ErrNoProgress)); !errors.Is(err, io.ErrNoProgress) || state() != "old -rw-rw---- model 2" {
		t.Errorf("a failed write gives %v and leaves %s", err, state())
	}
	if err := modelio.ReplaceFile(link, writing("new", nil)); err != nil || state() != "new -rw-rw---- model 2" {
		t.Errorf("a good write gives %v and leaves %s", err, state())
	}
}

func TestReplaceFileWritesDescriptorsInPlace(t *testing.T) {
	log := must(os.Create(filepath.Join(t.TempDir(), "log")))
	must(log.WriteString("first "))
	must(0, modelio.ReplaceFile(fmt.Sprint("/dev/fd/", log.Fd()), writing("second", nil)))
	must(0, log.Close())
	if got := string(must(os.ReadFile(log.Name()))); got != "first second" {
		t.Errorf("the file holds %q", got)
	}
	r, w, err := os.Pipe()
	must(0, err)
	must(0, modelio.ReplaceFile(fmt.Sprint("/dev/fd/", w.Fd()), writing("piped", nil)))
	must(0, w.Close())
	if got := string(must(io.ReadAll(r))); got != "piped" {
		t.Errorf("the pipe gives %q", got)
	}
}

func TestWriteFileFollowsTheEnding(t *testing.T) {
	folder, p := t.TempDir(), problem(cafeLP)
	for name, want := range map[string]modelio.Format{"a.LP.gz": modelio.LP, "a.ltx.zst": modelio.LINDO, "a.csv.xz": modelio.CSV, "a": modelio.FixedMPS} {
		path := filepath.Join(folder, name)
		must(modelio.WriteFile(path, p, modelio.WriteOptions{}))
		if got := must(modelio.ReadFile(path, modelio.ReadOptions{})).Format; got != want {
			t.Errorf("%s is written as %v", name, got)
		}
	}
	for name, want := range map[string]string{".": "is a folder", "none/a.mps": "none/a.mps: no such file", "a.bz2": "not written"} {
		if _, err := modelio.WriteFile(filepath.Join(folder, name), p, modelio.WriteOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
