/* The headers that LZMA is found behind. */
#ifndef CLI_WRAPPER_LAYOUT_H
#define CLI_WRAPPER_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "vlz.h"

/* Places count from the header's start. */
struct wrapper_layout {
    const char *name;
    const char *magic;
    size_t magic_size;
    size_t properties_at; /* The property byte, and then the dictionary size. */
    size_t size_at;       /* The decoded size. */
    size_t size_width;    /* 0 if it is not stated. */
    uint64_t size_excess; /* What the stated size counts besides the data. */
    size_t data_at;
    vlz_format format; /* Of what is decoded: raw LZMA1 from the data on, or .lzma from the
                          properties on. .xz and .lz need only their magic bytes here. */
    bool is_filtered;  /* The data went through the x86 filter. */
    bool only_first;   /* Any byte before a .lzma header would pass for its magic. */
};

/* Of two that fit at one place, the earlier is taken. The list ends with a name of NULL. */
extern const struct wrapper_layout wrapper_layouts[];

#endif
