/* The history file, $XDG_STATE_HOME/quadchi/history: an entry a line, with a carriage return for each
 * line break inside it. Entries are appended at once and under a lock, so prompts can share it. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>

#include "repl.h"

enum { RECALLED_ENTRIES = 10000 };

static bool history_path(char *path, size_t size) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    /* A relative folder would be the current one, which is never read. */
    const bool has_state = state && state[0] == '/';
    if (!has_state && (!home || home[0] != '/')) return false;
    const int length = snprintf(path, size, "%s%s/quadchi/history", has_state ? state : home,
                                has_state ? "" : "/.local/state");
    return length > 0 && (size_t)length < size;
}

static void translate(char *text, char from, char to) {
    for (char *at = strchr(text, from); at; at = strchr(at, from)) *at = to;
}

void history_load(void) {
    char path[PATH_MAX], *line = NULL;
    size_t room = 0;
    struct stat facts;
    FILE *file = history_path(path, sizeof path) && stat(path, &facts) == 0 && S_ISREG(facts.st_mode)
                     ? fopen(path, "r")
                     : NULL;
    if (!file) return;
    long total = 0;
    while (getline(&line, &room, file) > 0) total++;
    rewind(file);
    while (getline(&line, &room, file) > 0) {
        line[strcspn(line, "\n")] = 0;
        translate(line, '\r', '\n');
        if (total-- <= RECALLED_ENTRIES && *line) add_history(line);
    }
    free(line);
    (void)fclose(file);
}

static void make_folders(char *path) {
    const char *home = getenv("HOME");
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        /* A missing home is not ours to make. */
        if (!home || strncmp(home, path, strlen(path)) != 0) (void)mkdir(path, 0700);
        *slash = '/';
    }
}

void history_append(const char *entry) {
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (last && strcmp(last->line, entry) == 0) return;
    add_history(entry);
    char path[PATH_MAX], *line = strdup(entry);
    if (line && history_path(path, sizeof path)) {
        const size_t length = strlen(line);
        translate(line, '\n', '\r');
        line[length] = '\n';
        make_folders(path);
        const int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0600);
        const off_t size = file >= 0 && flock(file, LOCK_EX) == 0 ? lseek(file, 0, SEEK_END) : -1;
        /* On a full disk, half an entry is taken back. */
        if (file >= 0 && write(file, line, length + 1) != (ssize_t)(length + 1) && size >= 0)
            (void)!ftruncate(file, size);
        if (file >= 0) close(file);
    }
    free(line);
}
