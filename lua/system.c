/* The few things that Lua's own library cannot ask of the operating system. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <mpfr.h>

#include "base/runtime.h"
#include "floating/blas.h"
#include "floating/lanes.h"
#include "native.h"
#include "worker/machine.h"

static int wall_clock(lua_State *L) {
    lua_pushnumber(L, runtime_seconds());
    return 1;
}

/* (descriptor): the columns and rows of its terminal, and its width and height in pixels or 0; or nothing if
 * it has none. */
static int terminal_size(lua_State *L) {
    const int descriptor = (int)luaL_checkinteger(L, 1);
    struct winsize size = {0};
    if (!isatty(descriptor)) return 0;
    (void)ioctl(descriptor, TIOCGWINSZ, &size);
    lua_pushinteger(L, size.ws_col ? size.ws_col : 80);
    lua_pushinteger(L, size.ws_row ? size.ws_row : 24);
    lua_pushinteger(L, size.ws_xpixel);
    lua_pushinteger(L, size.ws_ypixel);
    return 4;
}

/* (root): the default number of threads and the default memory limit, by the files below a folder. */
static int resources(lua_State *L) {
    const char *root = luaL_checkstring(L, 1);
    lua_pushinteger(L, machine_processors(root));
    lua_pushnumber(L, machine_available(root));
    return 2;
}

/* (): the versions that are running, which may not be those we were built with, and the width of vector. It
 * loads the BLAS. */
static int libraries(lua_State *L) {
    lua_pushfstring(L, "FLINT %s%s%s, GMP %s, MPFR %s, %s", flint_version, *ARB_RELEASE ? ", Arb " : "",
                    ARB_RELEASE, gmp_version, mpfr_get_version(), LUA_RELEASE);
    lua_pushstring(L, blas_name());
    lua_pushinteger(L, lanes_in_use);
    return 3;
}

/* Writes everything and closes the file. A device need not support fsync. */
static bool fill(int file, const char *bytes, size_t length) {
    bool ok = file >= 0;
    for (size_t done = 0; ok && done < length;) {
        const ssize_t written = write(file, bytes + done, length - done);
        ok = written > 0;
        done += (size_t)written;
    }
    ok = ok && (fsync(file) == 0 || errno == EINVAL || errno == EROFS || errno == ENOTSUP);
    const int cause = errno;
    if (file >= 0 && close(file) != 0 && ok) return false;
    errno = cause;
    return ok;
}

/* (path, bytes): true, or nil and a message. The file is replaced whole or not at all. A link is
 * followed, and a device is written in place. */
static int replace_file(lua_State *L) {
    size_t length;
    const char *path = luaL_checkstring(L, 1), *bytes = luaL_checklstring(L, 2, &length);
    char resolved[PATH_MAX];
    struct stat old;
    const bool exists = realpath(path, resolved) && stat(resolved, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return luaL_fileresult(L, fill(open(resolved, O_WRONLY), bytes, length), path);
    if (exists && access(resolved, W_OK) != 0) return luaL_fileresult(L, false, path);
    const char *target = exists ? resolved : path,
               *draft = lua_pushfstring(L, "%s.%d.part", target, (int)getpid());
    const int file = open(draft, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (file >= 0 && exists) (void)fchmod(file, old.st_mode & 0777);
    const bool ok = fill(file, bytes, length) && rename(draft, target) == 0;
    const int cause = errno;
    if (!ok && file >= 0) unlink(draft);
    errno = cause;
    return luaL_fileresult(L, ok, path);
}

void system_open(lua_State *L) {
    static const luaL_Reg functions[] = {{"clock", wall_clock},          {"terminal_size", terminal_size},
                                         {"resources", resources},       {"libraries", libraries},
                                         {"replace_file", replace_file}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
