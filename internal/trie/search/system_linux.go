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

// mapFile returns the first size bytes of a file as memory, or nil if the system will not give them.
func mapFile(file *os.File, size int64) []byte {
	if int64(int(size)) != size {
		return nil
	}
	memory, _ := unix.Mmap(int(file.Fd()), 0, int(size), unix.PROT_READ, unix.MAP_SHARED)
	return memory
}

// release takes pages out of the process's memory. They come back if they are read again.
func release(memory []byte) { _ = unix.Madvise(memory, unix.MADV_DONTNEED) }

func unmap(memory []byte) { _ = unix.Munmap(memory) }
