/* Reading a line with GNU Readline. Its callback interface lets Ctrl-C simply end the wait. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "repl.h"
#include "terminal/tty.h"

#if RL_READLINE_VERSION < 0x0700
#error "this is libedit or an old Readline: install GNU Readline 7 or later, as docs/building.md says"
#endif

static lua_State *reading; /* has the completion function at index 2 */
static char *entered;
static bool finished;

static void accept_line(char *line) {
    entered = line;
    finished = true;
    rl_callback_handler_remove();
}

/* The candidates are in the table on top of the stack. */
static char *next_candidate(const char *word, int started) {
    static lua_Integer index;
    (void)word;
    index = started ? index + 1 : 1;
    char *candidate =
        lua_rawgeti(reading, -1, index) == LUA_TSTRING ? strdup(lua_tostring(reading, -1)) : NULL;
    lua_pop(reading, 1);
    return candidate;
}

/* Lua is given the line up to the cursor, and gives a list; or nothing, for file names. */
static char **complete(const char *word, int start, int end) {
    char **matches = NULL;
    (void)start;
    lua_pushvalue(reading, 2);
    lua_pushlstring(reading, rl_line_buffer, (size_t)end);
    if (lua_pcall(reading, 1, 1, 0) == LUA_OK && lua_istable(reading, -1)) {
        matches = rl_completion_matches(word, next_candidate);
        rl_attempted_completion_over = 1;
    }
    lua_pop(reading, 1);
    rl_completion_append_character = 0;
    rl_completion_suppress_quote = 1;
    return matches;
}

static int next_byte(FILE *input) {
    (void)input;
    return tty_byte();
}

static void prepare(void) {
    static char word_breaks[] = " \t\n\"'\\+-*^%<>=~&|,;(){}[]?#";
    rl_readline_name = "quadchi";
    rl_completer_word_break_characters = word_breaks;
    rl_attempted_completion_function = complete;
    rl_catch_signals = rl_catch_sigwinch = 0;
    rl_getc_function = next_byte;
    /* Standard output is for results. */
    if (!isatty(STDOUT_FILENO)) rl_outstream = stderr;
    history_load();
}

static void abandon_line(void) {
    rl_point = rl_end;
    rl_redisplay();
    (void)fputs("^C\n", rl_outstream);
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
    rl_replace_line("", 1);
}

/* A window's size changes unannounced while we compute, or are stopped. */
static void take_terminal(void) {
    rl_reset_after_signal();
    rl_reset_screen_size();
}

static const TtyMode EDITING = {.enter = take_terminal, .leave = rl_cleanup_after_signal};

/* Returns false on Ctrl-C. */
static bool edit(void) {
    while (!finished) {
        const TtyEvent event = tty_wait(&EDITING, TTY_FOREVER);
        if (event == TTY_INTERRUPTED) return false;
        if (event == TTY_READY) rl_callback_read_char();
        else if (event == TTY_RESIZED) rl_resize_terminal();
        else if (event == TTY_RESUMED) rl_forced_update_display();
        else accept_line(NULL);
    }
    return true;
}

/* (prompt, completion function): the line; false after Ctrl-C; nothing at the end of input. */
static int read_line(lua_State *L) {
    const char *prompt = luaL_checkstring(L, 1);
    static bool started;
    if (started) rl_reset_screen_size();
    else prepare();
    started = true;
    reading = L;
    entered = NULL;
    finished = false;
    (void)fflush(stdout);
    tty_begin();
    rl_callback_handler_install(prompt, accept_line);
    if (!edit()) abandon_line();
    tty_end();
    if (finished) lua_pushstring(L, entered);
    else lua_pushboolean(L, false);
    free(entered);
    return 1;
}

static int remember(lua_State *L) {
    history_append(luaL_checkstring(L, 1));
    return 0;
}

void line_open(lua_State *L) {
    static const luaL_Reg functions[] = {{"read_line", read_line}, {"remember", remember}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
