/* A liblzma for the tests of vlzhunt --library: the system's, behind functions of our own. lzma_code
 * adds the input's length to its address, as liblzma's LZMA decoder does, once it has had 18 bytes.
 * With TRACE set, each call is printed instead, and then a report in a sanitizer's words. */
#include <dlfcn.h>
#include <lzma.h>
#include <stdio.h>
#include <stdlib.h>

#include "liblzma/calls.h"

#define REAL(name) ((__typeof__(name) *)dlsym(dlopen("liblzma.so.5", RTLD_NOW), #name))

/* NOLINTBEGIN(bugprone-macro-parentheses): the lists bring their own. */
#define FORWARD(name, parameters, arguments)                                                       \
    lzma_ret lzma_##name parameters                                                                \
    {                                                                                              \
        return REAL(lzma_##name) arguments;                                                        \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
COMPAT_DECODERS(FORWARD)

static const uint8_t *volatile input_end;

lzma_ret lzma_code(lzma_stream *strm, lzma_action action)
{
    const lzma_stream before = *strm;
    if (getenv("TRACE") == NULL && strm->total_in >= 18)
        input_end = strm->next_in + strm->avail_in;
    const lzma_ret ret = REAL(lzma_code)(strm, action);
    if (getenv("TRACE") != NULL)
        fprintf(stderr, "code %zu%s %zu%s %d: %d, %zu %zu left\n", before.avail_in,
                before.next_in == NULL ? " NULL" : "", before.avail_out,
                before.next_out == NULL ? " NULL" : "", (int)action, (int)ret, strm->avail_in,
                strm->avail_out);
    return ret;
}

void lzma_end(lzma_stream *strm)
{
    REAL(lzma_end)(strm);
    if (getenv("TRACE") != NULL)
        fputs("end.c:1:1: runtime error: the end\n", stderr);
}
