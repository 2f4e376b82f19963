package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// writeOutput writes to standard output, or to a file: whole, or not at all.
func writeOutput(path string, data []byte) error {
	if s := streamAt(path); s != nil {
		_, err := s.Write(data)
		return err
	}
	if err := writeFile(path, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

// streamAt returns the stream that a path stands for, if there is one.
func streamAt(path string) *stream {
	switch path {
	case "", "-", "/dev/stdout", "/dev/fd/1":
		return stdout
	case "/dev/stderr", "/dev/fd/2":
		return stderr
	}
	return nil
}

// withoutPath drops the path from an error, since it may be a temporary one or said already.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func writeFile(path string, data []byte) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(target)
	if isDescriptor(target) || err == nil && !info.Mode().IsRegular() {
		return appendTo(target, data)
	}
	return replaceFile(target, info, data)
}

// followLinks returns the file that a path leads to, whether or not that exists. It stops at an open descriptor.
func followLinks(path string) (string, error) {
	const mostLinks = 40 // as in Linux
	for range mostLinks + 1 {
		// The parts are not cleaned: after a link, .. is the parent of its target.
		parent, name := filepath.Split(path)
		directory, err := filepath.EvalSymlinks(parent + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(directory, name)
		next, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			next = directory + string(filepath.Separator) + next
		}
		path = next
	}
	return "", errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether a path stands for a file that is open already, as the shell's >> leaves one.
func isDescriptor(path string) bool {
	directory := filepath.Dir(path)
	return directory == "/dev/fd" || strings.HasPrefix(directory, "/proc/") && filepath.Base(directory) == "fd"
}

// appendTo writes to a descriptor, a device or a pipe, which renaming would replace.
func appendTo(path string, data []byte) error {
	out := &stream{screen: terminal}
	err := terminal.await(func() (err error) {
		out.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return err
	})
	if err != nil {
		return err
	}
	if _, err := out.Write(data); err != nil {
		return err // closing would wait for a blocked write
	}
	return out.file.Close()
}

// replaceFile keeps the mode of the old file. If that is nil, the umask decides.
func replaceFile(path string, old fs.FileInfo, data []byte) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), ".ctlk-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	_, err = file.Write(data)
	if old != nil {
		err = errors.Join(err, file.Chmod(mode))
	}
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// isStream reports whether writing to a path adds to a stream, and so replaces nothing.
func isStream(path string) bool {
	target, _ := followLinks(path)
	return streamAt(path) != nil || isDescriptor(target)
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
