/* Preloaded, this makes a process meet what a cluster's nodes and mounts may refuse. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

int pthread_create(pthread_t *thread, const pthread_attr_t *settings, void *(*run)(void *), void *argument) {
    static _Atomic int started;
    if (getenv("MOST_THREADS") && started++ >= atoi(getenv("MOST_THREADS"))) return EAGAIN;
    typeof(pthread_create) *real = dlsym(RTLD_NEXT, "pthread_create");
    return real(thread, settings, run, argument);
}

void *mmap64(void *place, size_t length, int access, int flags, int file, off64_t offset) {
    if (file >= 0 && getenv("ODD_MOUNT")) return errno = ENODEV, MAP_FAILED;
    return (void *)syscall(SYS_mmap, place, length, access, flags, file, offset);
}

void *mmap(void *place, size_t length, int access, int flags, int file, off_t offset) {
    return mmap64(place, length, access, flags, file, offset);
}

int fsync(int file) {
    return getenv("ODD_MOUNT") ? (errno = EINVAL, -1) : syscall(SYS_fsync, file);
}
