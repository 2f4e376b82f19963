package lang

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"ctlk/internal/ir"
)

// read is like decode, and ends a line at each separator too.
func read(name string, r io.Reader) (*ir.Source, error) {
	source, err := decode(name, r)
	if err != nil {
		return nil, err
	}
	return new(lineReading).apply(source), nil
}

// decode is the one place where bytes become a Source.
func decode(name string, r io.Reader) (*ir.Source, error) {
	data, err := io.ReadAll(io.LimitReader(r, ir.MaxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > ir.MaxFileBytes {
		return nil, fmt.Errorf("it is over %d MiB, which is the limit", ir.MaxFileBytes>>20)
	}
	if wide := wideEncoding(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	// Old editors pad the end with NUL or Ctrl-Z.
	data = bytes.TrimRight(data, "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("it is not a text file")
	}
	text := strings.TrimPrefix(ir.RepairUTF8(data), "\ufeff")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return &ir.Source{Name: name, Text: strings.ReplaceAll(text, "\r", "\n")}, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 also by
// its zero bytes, since every model starts with ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
