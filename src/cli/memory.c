#include "cli/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/allocate.h"
#include "cli/size.h"
#include "vlz.h"

#define ASSUMED_RAM (128 * MIB)

static uint64_t physical_memory(void)
{
    long pages = sysconf(_SC_PHYS_PAGES);
    long page_size = sysconf(_SC_PAGESIZE);
    return pages > 0 && page_size > 0 ? (uint64_t)pages * (uint64_t)page_size : ASSUMED_RAM;
}

static uint64_t default_thread_limit(void)
{
    uint64_t quarter = physical_memory() / 4;
    uint64_t address_space_share = SIZE_MAX / 4;
    return quarter < address_space_share ? quarter : address_space_share;
}

uint64_t memory_parse_limit(const char *option, const char *text)
{
    size_t length = strlen(text);
    if (length == 0 || text[length - 1] != '%')
        return size_parse(option, text, 0, UINT64_MAX);
    char *number = join(text, length - 1, "");
    uint64_t percent = size_parse(option, number, 1, 100);
    free(number);
    return physical_memory() * percent / 100;
}

uint64_t memory_thread_limit(const struct memory_limits *limits)
{
    uint64_t limit = limits->threads != 0 ? limits->threads : default_thread_limit();
    return limits->decompress != 0 && limits->decompress < limit ? limits->decompress : limit;
}

static void print_amount(const char *label, uint64_t bytes)
{
    if (bytes == 0 || bytes == UINT64_MAX)
        printf("  %-33s Disabled\n", label);
    else
        printf("  %-33s %" PRIu64 " MiB (%" PRIu64 " B)\n", label, size_in_mib(bytes), bytes);
}

void memory_print(const struct memory_limits *limits, bool robot)
{
    if (robot) {
        printf("%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%u\n",
               physical_memory(), limits->compress, limits->decompress, memory_thread_limit(limits),
               default_thread_limit(), vlz_usable_cores());
        return;
    }
    puts("Hardware information:");
    print_amount("Amount of physical memory (RAM):", physical_memory());
    printf("  %-33s %u\n", "Number of processor threads:", vlz_usable_cores());
    puts("\nMemory usage limits:");
    print_amount("Compression:", limits->compress);
    print_amount("Decompression:", limits->decompress);
    print_amount("Multi-threaded decompression:", memory_thread_limit(limits));
    print_amount("Default for -T0:", default_thread_limit());
}
