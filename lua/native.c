#include "native.h"

#include <dlfcn.h>
#include <unistd.h>

#include "terminal/keys.h"
#include "worker/machine.h"
#include "worker/worker.h"

enum { KEPT_REQUEST_BYTES = 1 << 16 };

/* The buffer belongs to this userdata, so a Lua error in the middle of a call leaks nothing. */
typedef struct {
    Worker worker;
    Text request;
} Channel;

static void drop(Text *text) {
    free(text->data);
    *text = (Text){0};
}

static int close_channel(lua_State *L) {
    Channel *channel = lua_touserdata(L, 1);
    worker_close(&channel->worker);
    drop(&channel->request);
    return 0;
}

static double number_field(lua_State *L, const char *key) {
    lua_getfield(L, 1, key);
    const double value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return value;
}

/* Pushes the values of the reply, with its last one, whether a float was inexact, first. */
static int push_reply(lua_State *L) {
    const Text *reply = lua_touserdata(L, 1);
    Reader in = {reply->data, reply->data + reply->length, false, false};
    lua_settop(L, 0);
    while (peek_tag(&in) != TAG_END) objects_decode(L, &in);
    lua_insert(L, 1);
    return lua_gettop(L);
}

/* (limits, operation, arguments...): whether a float was inexact; then true and the results, or false
 * and a message. */
static int call(lua_State *L) {
    Channel *channel = lua_touserdata(L, lua_upvalueindex(1));
    luaL_checktype(L, 1, LUA_TTABLE);
    const Operation *operation = operation_find(luaL_checkstring(L, 2));
    if (!operation) return luaL_argerror(L, 2, "no such operation");
    const Limits limits = {(int)number_field(L, "threads"), number_field(L, "timeout"),
                           number_field(L, "max_memory")};
    channel->request.length = 0;
    for (int i = 3, top = lua_gettop(L); i <= top; i++) objects_encode(L, &channel->request, i, 0);
    luaL_checkstack(L, 3, NULL);

    Error error;
    Text reply = {0};
    bool answered = true;
    if (channel->request.length && channel->request.length <= operation->quick_size)
        reply = operation_run(operation, channel->request.data, channel->request.length);
    else answered = worker_call(&channel->worker, operation, &channel->request, &limits, &reply, &error);
    if (channel->request.capacity > KEPT_REQUEST_BYTES) drop(&channel->request);
    lua_settop(L, 0);
    if (!answered) {
        drop(&reply);
        lua_pushboolean(L, false);
        lua_pushboolean(L, false);
        lua_pushstring(L, error.message);
        return 3;
    }
    /* Protected, so that the reply is freed even if Lua runs out of memory. */
    lua_pushcfunction(L, push_reply);
    lua_pushlightuserdata(L, &reply);
    const int status = lua_pcall(L, 1, LUA_MULTRET, 0);
    drop(&reply);
    return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

/* (): the processor time of this process, its workers and their racers. */
static int cpu_seconds(lua_State *L) {
    const Channel *channel = lua_touserdata(L, lua_upvalueindex(1));
    lua_pushnumber(L, machine_cpu_seconds(getpid()) + worker_seconds(&channel->worker));
    return 1;
}

static int open_native(lua_State *L) {
    lua_newtable(L);
    objects_open(L);
    system_open(L);
    keys_open(L);
    *(Channel *)lua_newuserdatauv(L, sizeof(Channel), 0) = (Channel){0};
    lua_newtable(L);
    lua_pushcfunction(L, close_channel);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    luaL_setfuncs(L, (const luaL_Reg[]){{"call", call}, {"cpu_seconds", cpu_seconds}, {NULL, NULL}}, 1);
    lua_pushinteger(L, machine_processors(""));
    lua_setfield(L, -2, "processors");
    lua_pushliteral(L, QUADCHI_VERSION);
    lua_setfield(L, -2, "version");
    return 1;
}

/* Upvalues: the module, and its globals. */
static int load_embedded(lua_State *L) {
    const EmbeddedModule *module = EMBEDDED_MODULES + lua_tointeger(L, lua_upvalueindex(1));
    if (luaL_loadbufferx(L, (const char *)module->source, module->length, module->name, "b") != LUA_OK)
        return lua_error(L);
    lua_pushvalue(L, lua_upvalueindex(2));
    lua_setupvalue(L, -2, 1);
    lua_call(L, 0, 1);
    return 1;
}

/* The library gets its own copy of the globals: a user's `type = 3` must not break it. */
static void push_private_globals(lua_State *L) {
    lua_newtable(L);
    lua_pushglobaltable(L);
    for (lua_pushnil(L); lua_next(L, -2);) {
        lua_pushvalue(L, -2);
        lua_insert(L, -2);
        lua_rawset(L, -5);
    }
    lua_pop(L, 1);
}

/* FLINT's caches outlive a Lua state, which unloads its modules. */
static void stay_loaded(void) {
    Dl_info module;
    if (dladdr(EMBEDDED_MODULES, &module))
        (void)dlopen(module.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

int luaopen_quadchi(lua_State *L) {
    luaL_checkversion(L);
    /* `require` gives a file's name too; the program, which has us built in, does not. */
    if (lua_gettop(L) > 1) stay_loaded();
    push_private_globals(L);
    const int globals = lua_gettop(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_pushcfunction(L, open_native);
    lua_setfield(L, -2, "quadchi.native");
    for (lua_Integer i = 0; EMBEDDED_MODULES[i].name; i++) {
        lua_pushinteger(L, i);
        lua_pushvalue(L, globals);
        lua_pushcclosure(L, load_embedded, 2);
        lua_setfield(L, -2, EMBEDDED_MODULES[i].name);
    }
    lua_getfield(L, globals, "require");
    lua_pushliteral(L, "quadchi.public");
    lua_call(L, 1, 1);
    return 1;
}
