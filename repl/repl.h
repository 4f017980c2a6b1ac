/* The `host` table that the program gives to its Lua half. */
#pragma once

#include <lauxlib.h>
#include <lua.h>
#include <signal.h>
#include <stdbool.h>

/* A state whose memory is limited, or NULL. */
lua_State *guard_new_state(void);
/* Each adds its functions to the table on top. */
void guard_open(lua_State *L);
void line_open(lua_State *L);
void connection_open(lua_State *L);

/* Loads the saved lines into Readline. Any failure just leaves the history unsaved. */
void history_load(void);
void history_append(const char *entry);
