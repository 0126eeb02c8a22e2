/* Where the contract build records the core's calls. Other builds have no such calls. */
#ifndef VLZ_CORE_TRACE_H
#define VLZ_CORE_TRACE_H

#if defined(VLZ_CONTRACTS) && !defined(__FRAMAC__)

#include "vlz/types.h"

struct codec;
struct codec_result;

/* Weak, so that the proved layer links without the recorder, which needs a file system. */
__attribute__((weak)) void vlz_trace_start(const struct codec *c);
__attribute__((weak)) void vlz_trace_enter(const struct codec *c, const vlz_input *in, size_t room);
__attribute__((weak)) void vlz_trace_return(const struct codec *c, const vlz_input *in,
                                            struct codec_result result);

#define TRACE(hook, ...) ((hook) != NULL ? (hook)(__VA_ARGS__) : (void)0)

#else

#define TRACE(hook, ...) ((void)0)

#endif

#endif
