/* Numbers and choices as people write and read them. */
#ifndef CLI_SIZE_H
#define CLI_SIZE_H

#include <stddef.h>
#include <stdint.h>

#define KIB UINT64_C(1024)
#define MIB (1024 * KIB)
#define GIB (1024 * MIB)

/* Reads a decimal number with an optional KiB, MiB or GiB suffix (also k, K, Ki, KB and so on), or
 * "max". On a mistake, exits with a message that names the option. */
uint64_t size_parse(const char *option, const char *text, uint64_t min, uint64_t max);

/* The same for a place in a file, which may also be hexadecimal, as in 0x20000. */
uint64_t offset_parse(const char *option, const char *text);

/* The index of text in a list that ends with NULL. Exits in the same way if it is not there. */
size_t choice_parse(const char *option, const char *text, const char *const *choices);

struct size_text {
    char text[32];
};

/* As xz shows sizes: "512 B", "9.8 KiB", "1234.5 MiB". */
struct size_text size_format(uint64_t bytes);

/* Whole mebibytes, rounded up. */
uint64_t size_in_mib(uint64_t bytes);

#endif
