/* The socket to the notebook's kernel.py. It comes as standard input, and is moved out of the
 * user's reach. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "repl.h"
#include "worker/child.h"
#include "worker/machine.h"

static int connection = -1;

/* (): whether standard input was a socket. It is then empty, for Lua and for the programs that Lua runs. */
static int take_connection(lua_State *L) {
    struct stat input;
    if (fstat(STDIN_FILENO, &input) == 0 && S_ISSOCK(input.st_mode))
        connection = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    const bool ok = connection >= 0 && freopen("/dev/null", "r", stdin);
    if (ok) machine_die_with(getppid());
    lua_pushboolean(L, ok);
    return 1;
}

/* (message): the answer to it, or nothing once the kernel has hung up. It is one call into C, so that an
 * interrupt cannot leave half a message on the socket. */
static int exchange(lua_State *L) {
    size_t length;
    const char *message = luaL_checklstring(L, 1, &length);
    if (!send_all(connection, &length, sizeof length) || !send_all(connection, message, length) ||
        !receive_all(connection, &length, sizeof length))
        return 0;
    luaL_Buffer answer;
    if (!receive_all(connection, luaL_buffinitsize(L, &answer, length), length)) return 0;
    luaL_pushresultsize(&answer, length);
    return 1;
}

void connection_open(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"take_connection", take_connection}, {"exchange", exchange}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
