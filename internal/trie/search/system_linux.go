package search

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a pipe hold a whole block, so that its two ends take turns far less often.
func widenPipe(stream io.Reader) {
	file, ok := stream.(*os.File)
	if !ok {
		return
	}
	if raw, err := file.SyscallConn(); err == nil {
		// This fails, harmlessly, on what is not a pipe.
		_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, largestBlock) })
	}
}

// openRegular opens a regular file without offering it to the poller, which takes os.Open more system calls than
// the search of a small file needs in all.
func openRegular(path string) (*os.File, error) {
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), path), nil
}
