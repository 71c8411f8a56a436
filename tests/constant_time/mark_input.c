/* Preloaded: whatever is read from standard input counts as undefined, so valgrind reports any
   branch or address that depends on it. Doing this from C keeps the harness free of `unsafe`. */
#include <sys/syscall.h>
#include <unistd.h>
#include <valgrind/memcheck.h>

ssize_t read(int fd, void *buffer, size_t size) {
  ssize_t length = syscall(SYS_read, fd, buffer, size);
  if (fd == STDIN_FILENO && length > 0) VALGRIND_MAKE_MEM_UNDEFINED(buffer, length);
  return length;
}
