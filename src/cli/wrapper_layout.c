#include "cli/wrapper_layout.h"

#define MAGIC(text) .magic = (text), .magic_size = sizeof(text) - 1
#define RAW VLZ_FORMAT_RAW_LZMA1

/* clang-format off */
const struct wrapper_layout wrapper_layouts[] = {
    {"an .xz stream", MAGIC("\xFD" "7zXZ\0"), .format = VLZ_FORMAT_XZ},
    {"an .lz member", MAGIC("LZIP"), .format = VLZ_FORMAT_LZIP},
    {"a .lzma stream", MAGIC(""), .format = VLZ_FORMAT_LZMA,
     .size_at = 5, .size_width = 8, .data_at = 13},
    {"the LZMA SDK's lzma86", MAGIC("\0"), .format = VLZ_FORMAT_LZMA,
     .properties_at = 1, .size_at = 6, .size_width = 8, .data_at = 14, .only_first = true},
    {"the LZMA SDK's lzma86, with the x86 filter", MAGIC("\1"), .format = VLZ_FORMAT_LZMA,
     .properties_at = 1, .size_at = 6, .size_width = 8, .data_at = 14, .only_first = true,
     .is_filtered = true},
    {"an LZMA lump of the Source engine", MAGIC("LZMA"), .format = RAW,
     .properties_at = 12, .size_at = 4, .size_width = 4, .data_at = 17},
    {"the body of an SWF movie", MAGIC("ZWS"), .format = RAW,
     .properties_at = 12, .size_at = 4, .size_width = 4, .size_excess = 8, .data_at = 17},
    {"LZMA with a header of 9 bytes, as in many routers", MAGIC(""), .format = RAW,
     .size_at = 5, .size_width = 4, .data_at = 9},
    {"LZMA with a header of 5 bytes, as in NSIS and Unity", MAGIC(""), .format = RAW,
     .data_at = 5},
    {.name = NULL},
};
/* clang-format on */
