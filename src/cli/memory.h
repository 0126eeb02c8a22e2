/* Memory limits, as -M and its like give them and as --info-memory shows them. */
#ifndef CLI_MEMORY_H
#define CLI_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

/* In bytes, with 0 for the default. */
struct memory_limits {
    uint64_t compress; /* Only shown. */
    uint64_t decompress;
    uint64_t threads;
};

/* Reads a size, or a percentage of RAM. Exits on a mistake. */
uint64_t memory_parse_limit(const char *option, const char *text);

/* The limit in force for threads: by default a quarter of RAM, and never above the hard limit. */
uint64_t memory_thread_limit(const struct memory_limits *limits);

void memory_print(const struct memory_limits *limits, bool robot);

#endif
