package search

import (
	"os"

	"golang.org/x/sys/unix"
)

// openRegular opens a regular file without offering it to the poller, which takes os.Open more system calls than
// the search of a small file needs in all.
func openRegular(path string) (*os.File, error) {
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), path), nil
}

// adviseHuge asks for a buffer that is about to be filled to come in huge pages, which spares most page faults.
func adviseHuge(buffer []byte) { _ = unix.Madvise(buffer, unix.MADV_HUGEPAGE) }
