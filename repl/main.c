/* quadchi: the Euler characteristic of sets defined by quadratic inequalities.
 * SPDX-License-Identifier: GPL-3.0-or-later */
#include <errno.h>
#include <locale.h>
#include <lualib.h>

#include "native.h"
#include "repl.h"

/* (argc, argv): the exit status. The options are read by command.lua. */
static int run(lua_State *L) {
    const int count = (int)lua_tointeger(L, 1);
    char *const *words = lua_touserdata(L, 2);
    /* Loading the library leaves next to no garbage. */
    lua_gc(L, LUA_GCSTOP);
    luaL_openlibs(L);
    luaL_requiref(L, "quadchi", luaopen_quadchi, false);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "quadchi.repl.command");
    lua_call(L, 1, 1);
    lua_gc(L, LUA_GCRESTART);
    lua_newtable(L);
    guard_open(L);
    line_open(L);
    connection_open(L);
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        lua_pushstring(L, words[i]);
        lua_rawseti(L, -2, i);
    }
    lua_call(L, 2, 1);
    return 1;
}

int main(int argc, char **argv) {
    (void)setlocale(LC_CTYPE, ""); /* for Readline; numbers keep the decimal point */
    /* A file size limit is then an error that can be reported. */
    (void)signal(SIGXFSZ, SIG_IGN);
    lua_State *L = guard_new_state();
    if (!L) {
        (void)fputs("quadchi: out of memory\n", stderr);
        return 1;
    }
    lua_pushcfunction(L, run);
    lua_pushinteger(L, argc);
    lua_pushlightuserdata(L, argv);
    int status = 1;
    if (lua_pcall(L, 2, 1, 0) == LUA_OK) status = (int)lua_tointeger(L, -1);
    else (void)fprintf(stderr, "quadchi: %s\n", lua_tostring(L, -1));
    lua_close(L);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !status) {
        (void)fprintf(stderr, "quadchi: cannot write to standard output: %s\n", strerror(errno));
        status = 1;
    }
    return status;
}
