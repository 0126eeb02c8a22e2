/* What a module brings in liblzma's place, for test_modules.py. Its answers tell it from the system's. */
#include <lzma.h>

const char *lzma_version_string(void)
{
    return "bundled";
}

static void initialise(void)
{
}

/* As liblzma does, it calls a function that it exports, and keeps its initialiser in its state. */
lzma_ret lzma_easy_encoder(lzma_stream *strm, uint32_t preset, lzma_check check)
{
    static struct {
        void *coder;
        lzma_vli filter;
        void (*initialiser)(void);
    } state;
    (void)preset;
    (void)check;
    state.initialiser = initialise;
    strm->internal = (lzma_internal *)&state;
    return lzma_version_string()[0] == 'b' ? LZMA_OK : LZMA_PROG_ERROR;
}

lzma_ret lzma_code(lzma_stream *strm, lzma_action action)
{
    (void)action;
    return strm != NULL ? LZMA_SEEK_NEEDED : LZMA_PROG_ERROR;
}
