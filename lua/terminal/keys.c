#include "terminal/keys.h"

#include <lauxlib.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "terminal/tty.h"

enum { ESCAPE = 27, LONGEST_KEY = 64, LONGEST_REPLY = 512 };
/* The bytes of one key come within the first; every terminal answers within the second. */
static const double KEY_SECONDS = 0.1, REPLY_SECONDS = 0.5;

static struct termios cooked;

static void enter_keys(void) {
    tcgetattr(STDIN_FILENO, &cooked);
    struct termios keys = cooked;
    keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    keys.c_cc[VMIN] = 1;
    keys.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &keys);
}

static void leave_keys(void) { tcsetattr(STDIN_FILENO, TCSANOW, &cooked); }

static const TtyMode KEYS = {.enter = enter_keys, .leave = leave_keys};

typedef struct {
    char bytes[LONGEST_KEY];
    size_t length;
} Key;

/* An escape sequence is ESC O and a letter, or ESC [ and all up to a byte from @ to ~. */
static bool is_whole(const Key *key) {
    if (key->bytes[0] != ESCAPE || key->length == LONGEST_KEY) return true;
    if (key->length <= 2) return key->length == 2 && key->bytes[1] != '[' && key->bytes[1] != 'O';
    return key->bytes[key->length - 1] >= '@';
}

static TtyEvent next_key(Key *key, double seconds) {
    key->length = 0;
    do {
        const TtyEvent event = tty_wait(&KEYS, key->length ? KEY_SECONDS : seconds);
        if (event != TTY_READY) return event == TTY_SILENT && key->length ? TTY_READY : event;
        const int byte = tty_byte();
        if (byte == EOF) return TTY_CLOSED;
        key->bytes[key->length++] = (char)byte;
    } while (!is_whole(key));
    return TTY_READY;
}

static void begin(void) {
    (void)fflush(stdout);
    tty_begin();
    enter_keys();
}

static void end(TtyEvent last) {
    leave_keys();
    tty_end();
    if (last == TTY_INTERRUPTED) (void)raise(SIGINT);
}

/* (label): shows the label on standard error, and gives the bytes of a key; false if a signal came
 * instead; nothing at the end of input. */
static int read_key(lua_State *L) {
    const char *label = luaL_checkstring(L, 1);
    Key key;
    begin();
    (void)fputs(label, stderr);
    const TtyEvent event = next_key(&key, TTY_FOREVER);
    end(event);
    if (event == TTY_READY) lua_pushlstring(L, key.bytes, key.length);
    else lua_pushboolean(L, false);
    return event != TTY_CLOSED;
}

/* The last byte of ESC [ ... c, ESC [ ... t or ESC [ ? ... S, which no key sends; or 0. */
static char reply_kind(const Key *key) {
    const char last = key->bytes[key->length - 1];
    if (key->length <= 3 || key->bytes[1] != '[') return 0;
    if (last == 'c' || last == 't' || (last == 'S' && key->bytes[2] == '?')) return last;
    return 0;
}

/* Keys that are pressed meanwhile are kept for whoever reads next. */
static TtyEvent gather_replies(char *replies, size_t *length) {
    char typed[LONGEST_REPLY];
    size_t typed_length = 0;
    TtyEvent event = TTY_READY;
    for (Key key; *length + typed_length + LONGEST_KEY <= LONGEST_REPLY;) {
        event = next_key(&key, REPLY_SECONDS);
        if (event == TTY_RESIZED) continue;
        if (event != TTY_READY) break;
        const char kind = reply_kind(&key);
        memcpy(kind ? replies + *length : typed + typed_length, key.bytes, key.length);
        *(kind ? length : &typed_length) += key.length;
        if (kind == 'c') break;
    }
    tty_put_back(typed, typed_length);
    return event;
}

/* (questions): the terminal's replies, up to its device attributes, which must be asked for last. Nothing
 * is asked, or given, while input is waiting: that may be meant for the shell. */
static int ask_terminal(lua_State *L) {
    const char *questions = luaL_checkstring(L, 1);
    char replies[LONGEST_REPLY];
    size_t length = 0;
    begin();
    TtyEvent event = tty_wait(&KEYS, 0);
    const bool asks = event == TTY_SILENT;
    if (asks) {
        (void)fputs(questions, stdout);
        (void)fflush(stdout);
        event = gather_replies(replies, &length);
    }
    end(event);
    lua_pushlstring(L, replies, length);
    return asks;
}

/* (): whether standard input is a terminal that has us in the foreground. */
static int has_keyboard(lua_State *L) {
    lua_pushboolean(L, tcgetpgrp(STDIN_FILENO) == getpgrp());
    return 1;
}

void keys_open(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"read_key", read_key}, {"ask_terminal", ask_terminal}, {"has_keyboard", has_keyboard}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
