/* Every option of the command. The parser and --help both work from this table. */
#ifndef CLI_OPTION_TABLE_H
#define CLI_OPTION_TABLE_H

#include <stddef.h>

enum option_id {
    OPTION_DECOMPRESS,
    OPTION_TEST,
    OPTION_LIST,
    OPTION_COMPRESS,
    OPTION_KEEP,
    OPTION_FORCE,
    OPTION_STDOUT,
    OPTION_OUTPUT,
    OPTION_OUTPUT_DIR,
    OPTION_RECURSIVE,
    OPTION_SUFFIX,
    OPTION_NO_SPARSE,
    OPTION_NO_SYNC,
    OPTION_FILES,
    OPTION_FILES0,
    OPTION_FORMAT,
    OPTION_SINGLE_STREAM,
    OPTION_IGNORE_CHECK,
    OPTION_IGNORE_TRAILING,
    OPTION_OFFSET,
    OPTION_RANGE,
    OPTION_TRUST_TRAILERS,
    OPTION_SALVAGE,
    OPTION_THREADS,
    OPTION_MAX_OUTPUT,
    OPTION_MEMLIMIT,
    OPTION_MEMLIMIT_DECOMPRESS,
    OPTION_MEMLIMIT_THREADS,
    OPTION_MEMLIMIT_COMPRESS,
    OPTION_PRESET,
    OPTION_FAST,
    OPTION_BEST,
    OPTION_EXTREME,
    OPTION_FILTER,
    OPTION_FILTERS,
    OPTION_OTHER_FILTERS,
    OPTION_CHECK,
    OPTION_IGNORED_NUMBER,
    OPTION_IGNORED,
    OPTION_QUIET,
    OPTION_VERBOSE,
    OPTION_NO_WARN,
    OPTION_ROBOT,
    OPTION_JSON,
    OPTION_INFO_MEMORY,
    OPTION_FILTERS_HELP,
    OPTION_HELP,
    OPTION_LONG_HELP,
    OPTION_VERSION,
    OPTION_FIRST_THAT_EXITS = OPTION_INFO_MEMORY
};

enum option_argument {
    ARGUMENT_NONE,
    ARGUMENT_REQUIRED,
    ARGUMENT_OPTIONAL /* Only as --name=VALUE. */
};

/* The headings of --long-help. */
enum option_group {
    GROUP_MODE,
    GROUP_FILES,
    GROUP_DECODING,
    GROUP_LIMITS,
    GROUP_RAW,
    GROUP_IGNORED,
    GROUP_MESSAGES,
    GROUP_COUNT
};

enum option_rank {
    RANK_COMMON, /* In --help too. */
    RANK_RARE,
    RANK_LATE /* Rare, and not xz's: a shared prefix means the other option, as it does in xz. */
};

struct option_entry {
    const char *name; /* Or NULL. */
    char letter;      /* Or 0. */
    enum option_id id;
    enum option_argument argument;
    const char *argument_name;
    enum option_group group;
    enum option_rank rank;
    const char *help;
};

extern const struct option_entry option_table[];
extern const size_t option_count;

#endif
