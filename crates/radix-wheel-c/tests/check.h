#ifndef CHECK_H
#define CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static inline void check_at(bool holds, const char* condition, const char* file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
        exit(EXIT_FAILURE);
    }
}

// Unlike assert, it stays in optimised builds.
#define CHECK(condition) check_at(condition, #condition, __FILE__, __LINE__)

#endif // CHECK_H
