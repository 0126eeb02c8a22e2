/* VLZ_RECORD=DIR: each stream's calls, as a case for vlzhunt. Its manual gives the format. */
#ifndef VLZ_LIBLZMA_RECORD_H
#define VLZ_LIBLZMA_RECORD_H

#include <sys/types.h>

#include "liblzma/request.h"

/* All zero is one that records nothing. */
struct recording {
    /* The file is open only while it is written: a program may have many streams, and may close or
     * count on any descriptor. */
    char *path;
    char *text;   /* Lines on their way there. The caller's stack may be too small for them. */
    pid_t writer; /* The child of a fork leaves the file to its parent. */
    uint64_t file_size;
    uint64_t consumed;
    uint64_t saved; /* How much of the input is in the file. */
};

/* None of these changes errno. Each line is written at once, so that a crash loses none. */
void vlz_record_start(struct recording *r, const struct request *request, bool has_allocator);
void vlz_record_call(struct recording *r, struct buffers b);
void vlz_record_return(struct recording *r, struct buffers b, size_t consumed);
void vlz_record_limit(struct recording *r, uint64_t limit);
/* After the verdict of threads, which another run may need more calls to reach. */
void vlz_record_loop(struct recording *r);
void vlz_record_end(struct recording *r);

#endif
