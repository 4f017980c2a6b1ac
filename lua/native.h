/* The Lua module: the exact objects, the calls into the core, and the embedded Lua code. */
#pragma once

#include <lauxlib.h>
#include <lua.h>

#include "wire/wire.h"

#define QUADCHI_VERSION "1.1.0"

/* The entry point for `require "quadchi"`. */
__attribute__((visibility("default"))) int luaopen_quadchi(lua_State *L);

/* Generated from the .lua files; it ends with {0}. */
typedef struct {
    const char *name;
    const unsigned char *source;
    size_t length;
} EmbeddedModule;
extern const EmbeddedModule EMBEDDED_MODULES[];

/* Adds the objects' metatables, `defer_sum` and `same_bytes` to the table on top. */
void objects_open(lua_State *L);
/* Appends the Lua value at `index` to a buffer from malloc. It raises an error on what cannot be sent. */
void objects_encode(lua_State *L, Text *out, int index, int depth);
/* Pushes the next value. */
void objects_decode(lua_State *L, Reader *in);
/* Adds the functions on files and terminals to the table on top. */
void system_open(lua_State *L);
