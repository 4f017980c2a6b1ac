/* Reading a line with GNU Readline. Its callback interface lets Ctrl-C simply end the wait. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "repl.h"

static lua_State *reading; /* has the completion function at index 2 */
static char *entered;
static bool finished;

static void accept_line(char *line) {
    entered = line, finished = true;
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
    lua_pushvalue(reading, 2), lua_pushlstring(reading, rl_line_buffer, (size_t)end);
    if (lua_pcall(reading, 1, 1, 0) == LUA_OK && lua_istable(reading, -1)) {
        matches = rl_completion_matches(word, next_candidate);
        rl_attempted_completion_over = 1;
    }
    lua_pop(reading, 1);
    rl_completion_append_character = 0, rl_completion_suppress_quote = 1;
    return matches;
}

static void prepare(void) {
    static char word_breaks[] = " \t\n\"'\\+-*^%<>=~&|,;(){}[]?#";
    if (rl_attempted_completion_function) return;
    rl_readline_name = "quadchi";
    rl_completer_word_break_characters = word_breaks;
    rl_attempted_completion_function = complete;
    rl_catch_signals = 0;
    /* Standard output is for results. */
    if (!isatty(STDOUT_FILENO)) rl_outstream = stderr;
    history_load();
}

static void abandon_line(void) {
    rl_point = rl_end;
    rl_redisplay();
    (void)fputs("^C\n", rl_outstream);
    rl_free_line_state(), rl_callback_sigcleanup(), rl_callback_handler_remove();
    rl_replace_line("", 1);
}

/* (prompt, completion function): the line; false after Ctrl-C; nothing at the end of input. */
static int read_line(lua_State *L) {
    const char *prompt = luaL_checkstring(L, 1);
    sigset_t interrupt, before;
    sigemptyset(&interrupt), sigaddset(&interrupt, SIGINT);
    prepare();
    reading = L, entered = NULL, finished = false, interrupt_pending = 0;
    (void)fflush(stdout);
    rl_callback_handler_install(prompt, accept_line);
    /* Ctrl-C is let in only during the wait, so that none is missed just before it. */
    sigprocmask(SIG_BLOCK, &interrupt, &before);
    while (!finished && !interrupt_pending) {
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        if (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &before) > 0) rl_callback_read_char();
        else if (errno != EINTR) accept_line(NULL);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (!finished) abandon_line(), lua_pushboolean(L, false);
    else lua_pushstring(L, entered);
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
