/* Running the user's Lua code so that neither Ctrl-C nor its appetite for memory ends the program. */
#include <stdlib.h>
#include <string.h>

#include "repl.h"
#include "worker/machine.h"

enum { COROUTINE_CHECK_PERIOD = 10000 };
/* The default limit is only looked up once the heap is this large. */
static const size_t UNQUESTIONED_BYTES = (size_t)64 << 20;

static volatile sig_atomic_t interrupt_pending;
static lua_State *volatile running;
static size_t heap_bytes, heap_limit;

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    (void)context;
    if (!block) old_size = 0;
    if (!size) {
        heap_bytes -= old_size;
        free(block);
        return NULL;
    }
    /* The limit binds only the user's code, so the prompt still works when the heap is full. */
    if (running && size > old_size) {
        const size_t wanted = heap_bytes + size - old_size;
        if (!heap_limit && wanted > UNQUESTIONED_BYTES)
            heap_limit = heap_bytes + (size_t)(0.75 * machine_available(""));
        if (heap_limit && wanted > heap_limit) return NULL;
    }
    void *moved = machine_advise_block(realloc(block, size), size);
    if (moved) heap_bytes += size - old_size;
    return moved;
}

lua_State *guard_new_state(void) { return lua_newstate(allocate, NULL); }

/* It stays armed until the prompt is reached, so that no pcall in a loop can swallow Ctrl-C. */
static void stop_if_interrupted(lua_State *L, lua_Debug *where) {
    (void)where;
    if (!interrupt_pending || !running) return;
    lua_sethook(L, stop_if_interrupted, LUA_MASKCOUNT, 1);
    lua_pushliteral(L, "interrupted");
    lua_error(L);
}

static void on_interrupt(int number) {
    (void)number;
    interrupt_pending = 1;
    /* Lua makes lua_sethook safe to call from a signal handler. */
    if (running)
        lua_sethook(running, stop_if_interrupted, LUA_MASKCOUNT, 1); // NOLINT(bugprone-signal-handler)
}

/* Puts the user's file and line before a message that has no place yet. */
static int locate_error(lua_State *L) {
    if (lua_type(L, 1) != LUA_TSTRING && !luaL_callmeta(L, 1, "__tostring")) luaL_tolstring(L, 1, NULL);
    const char *message = lua_tostring(L, -1);
    lua_Debug frame;
    for (int level = 1; message && lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        if (frame.currentline <= 0 || strncmp(frame.source, "=quadchi.", strlen("=quadchi.")) == 0) continue;
        if (frame.source[0] == '@' && strncmp(message, frame.short_src, strlen(frame.short_src)) != 0)
            lua_pushfstring(L, "%s:%d: %s", frame.short_src, frame.currentline, message);
        break;
    }
    return 1;
}

/* (f, ...): "done" and its results, "error" and a message, or "interrupted". */
static int run(lua_State *L) {
    lua_pushcfunction(L, locate_error);
    lua_insert(L, 1);
    interrupt_pending = 0;
    running = L;
    const int status = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 1);
    running = NULL;
    lua_sethook(L, NULL, 0, 0);
    if (status == LUA_ERRMEM) lua_gc(L, LUA_GCCOLLECT);
    luaL_checkstack(L, 1, NULL);
    lua_pushstring(L, interrupt_pending ? "interrupted" : status == LUA_OK ? "done" : "error");
    lua_replace(L, 1);
    return lua_gettop(L);
}

/* Called inside a coroutine. The signal handler cannot know which one runs, so each looks by itself. */
static int watch_coroutine(lua_State *L) {
    lua_sethook(L, stop_if_interrupted, LUA_MASKCOUNT, COROUTINE_CHECK_PERIOD);
    return 0;
}

static int limit_memory(lua_State *L) {
    heap_limit = (size_t)luaL_checknumber(L, 1);
    return 0;
}

void guard_open(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"run", run}, {"watch_coroutine", watch_coroutine}, {"limit_memory", limit_memory}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    /* Without SA_RESTART, so that Ctrl-C also ends a read. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
}
