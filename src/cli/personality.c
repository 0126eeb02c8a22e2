#include "cli/personality.h"

#include <string.h>

#include "cli/message.h"

/* The first is the default. It also has to come before "lzcat", which it contains. */
static const struct personality personalities[] = {
    {"vlzcat", .is_own = true, .mode = MODE_DECODE, .to_stdout = true},
    {"unvlz", .is_own = true, .mode = MODE_DECODE},
    {"xzcat", .mode = MODE_DECODE, .to_stdout = true},
    {"unxz", .mode = MODE_DECODE},
    {"lzcat", .mode = MODE_DECODE, .to_stdout = true, .format = VLZ_FORMAT_LZMA},
    {"unlzma", .mode = MODE_DECODE, .format = VLZ_FORMAT_LZMA},
    {"xz", .exact = true, .mode = MODE_COMPRESS},
    {"lzma", .exact = true, .mode = MODE_COMPRESS, .format = VLZ_FORMAT_LZMA},
};

const struct personality *personality_of(int argc, const char **argv)
{
    const char *path = argc > 0 ? argv[0] : "";
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    if (name[0] != '\0')
        message_set_program(name);
    for (size_t i = 0; i < sizeof personalities / sizeof personalities[0]; i++) {
        const struct personality *candidate = &personalities[i];
        if (candidate->exact ? strcmp(name, candidate->name) == 0
                             : strstr(name, candidate->name) != NULL)
            return candidate;
    }
    return &personalities[0];
}

enum mode personality_mode_after(enum mode mode, const struct option_entry *option)
{
    switch (option->id) {
    case OPTION_DECOMPRESS:
        return MODE_DECODE;
    case OPTION_TEST:
        return MODE_TEST;
    case OPTION_LIST:
        return MODE_LIST;
    case OPTION_COMPRESS:
        return MODE_COMPRESS;
    default:
        return mode;
    }
}
