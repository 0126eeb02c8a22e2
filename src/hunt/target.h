/* A decoder under test. Each speaks in libvlz's statuses, so that two can be compared. */
#ifndef VLZ_HUNT_TARGET_H
#define VLZ_HUNT_TARGET_H

#include "hunt/alloc_tracker.h"
#include "hunt/case.h"
#include "hunt/library.h"

/* Stands for a target's objections to the data that have no closer equivalent. */
#define STATUS_CORRUPT VLZ_ERROR_CHECK

/* Other decoders ask for the whole of the dictionary that a header declares. From this size on, the
 * tracker maps such blocks. */
#define DECLARED_DICTIONARY_MIN ((size_t)2 << 20)

struct call {
    vlz_input in;
    vlz_output out;
    bool finish;
    bool wants_view;
    bool may_raise_limit; /* After LZMA_MEMLIMIT_ERROR, to what is needed. */
    vlz_view view;        /* Output, beside what is stored in out. */
};

struct call_result {
    vlz_status status;
    const char *name; /* In the target's own words. */
    vlz_error error;  /* Where the target is exact. */
    bool
        is_unsupported; /* The target leaves out what the data needs, so this is no verdict on it. */
    const char *broken_rule; /* A promise of the target's interface that this call did not keep. */
};

struct target {
    const char *name;
    /* Promises the same bytes and the same error under every schedule, for bad data too. Otherwise
     * only the acceptance of the data, and its bytes, are promised. */
    bool exact;
    const char *(*version)(void);
    const struct library *(*library)(void); /* Loads it, if need be. */

    /* Sets *decoder to something that close accepts, even on failure. Given one that is already
     * open, readies it for reuse. A NULL tracker means the system's allocator. */
    struct call_result (*open)(void **decoder, const struct hunt_case *c,
                               struct alloc_tracker *tracker);
    struct call_result (*call)(void *decoder, struct call *call);
    /* NULL where the target has no such call. */
    struct call_result (*decode_source)(void *decoder, const vlz_source *source,
                                        const vlz_sink *sink);
    void (*set_limit)(void *decoder, uint64_t limit); /* The same. */
    void (*close)(void *decoder);
};

extern const struct target target_vlz;

/* Gives a libvlz decoder the settings and filters of a case. */
vlz_status configure_vlz(vlz_decoder *decoder, const struct hunt_case *c);

/* The decoder of a shared object that has the interface of vlzhunt.h. */
extern const struct target target_plugin;
void plugin_load(const char *path);
bool plugin_is_loaded(void);

/* Leaves a case only the settings which that interface has. It frees nothing. */
void plugin_restrict(struct hunt_case *c);

#define LIBLZMA_NAME "liblzma.so.5"

#ifdef HAVE_LIBLZMA
/* Makes that file the target, in place of the one that the dynamic linker would find. */
void liblzma_load(const char *path);

extern const struct target target_liblzma;
extern const struct target target_vlz_lzma;
#endif

#endif
