/* Single keys, and the terminal's own replies, which come the same way. */
#pragma once

#include <lua.h>

/* Adds the functions that read them to the table on top. */
void keys_open(lua_State *L);
