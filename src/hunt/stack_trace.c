#include "hunt/stack_trace.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hunt/case_io.h"
#include "hunt/run.h"

/* 32-bit ARM has unwinding tables of its own, without these calls. */
#if __has_include(<unwind.h>) && !defined(__arm__) && !defined(NO_UNWINDER)
#include <unwind.h>
#define CAN_UNWIND
#endif

#define CRASH_FRAME "vlzhunt-frame"

enum {
    FRAMES_MAX = 64
};

#ifdef CAN_UNWIND
/* Starts at the frame that the signal interrupted, and writes each as a sanitizer does. */
static _Unwind_Reason_Code print_frame(struct _Unwind_Context *context, void *opaque)
{
    unsigned *count = opaque;
    int interrupted = 0;
    const uintptr_t address = _Unwind_GetIPInfo(context, &interrupted);
    if (*count == 0 && !interrupted)
        return _URC_NO_REASON;
    /* A return address is past the call, and may be in the next line or function. */
    char line[64];
    const int size = snprintf(line, sizeof line, "\n" CRASH_FRAME " #%u 0x%" PRIxPTR "\n", *count,
                              address - !interrupted);
    const bool written = write(STDERR_FILENO, line, (size_t)size) == size;
    return written && ++*count < FRAMES_MAX ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static void print_crash(int signal_number)
{
    /* A second thread that crashes must not end the process in the middle of the trace. */
    static atomic_flag printing = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&printing))
        pause();
    unsigned count = 0;
    _Unwind_Backtrace(print_frame, &count);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void stack_trace_on_crash(void)
{
    static const int signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
    static char spare_stack[128 << 10]; /* For a crash that is an overflow of the stack. */
    stack_t stack = {0};
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);

    struct sigaction action = {.sa_flags = SA_ONSTACK};
    action.sa_handler = print_crash;
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction present;
        if (sigaction(signals[i], NULL, &present) == 0 && present.sa_handler == SIG_DFL)
            sigaction(signals[i], &action, NULL);
    }
}

/* By the unwinding tables, which a stripped program keeps. */
static uintptr_t function_at(uintptr_t address)
{
    return (uintptr_t)_Unwind_FindEnclosingFunction((void *)address); /* NOLINT(*-int-to-ptr) */
}
#else
void stack_trace_on_crash(void)
{
}

static uintptr_t function_at(uintptr_t address)
{
    return address;
}
#endif

static bool look_up(uintptr_t address, Dl_info *info)
{
    return dladdr((void *)address, info) != 0; /* NOLINT(*-int-to-ptr) */
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

/* Whether a target calls into vlzhunt by this function. */
static bool is_callback(uintptr_t function)
{
    bool found = function == (uintptr_t)tracker_allocate || function == (uintptr_t)tracker_release;
    struct hunt_case c;
    case_init(&c);
    for (unsigned driver = DRIVER_CALLS; driver <= DRIVER_SLOW_PIPE; driver++) {
        struct case_io io;
        c.settings[SETTING_DRIVER] = driver;
        case_io_open(&io, &c, (struct run_limits){0}, &(struct buffer){0});
        found = found || function == (uintptr_t)io.source.read ||
                function == (uintptr_t)io.source.read_at || function == (uintptr_t)io.source.wait ||
                function == (uintptr_t)io.sink.write;
    }
    return found && function != 0;
}

/* A sanitizer's runtime that is linked into vlzhunt exports its entries, and vlzhunt nothing else
 * but libvlz's interface. On macOS the runtime is always a library, and every function has a name. */
static bool is_runtime_entry(const Dl_info *frame, uintptr_t function)
{
#ifdef __APPLE__
    (void)frame, (void)function;
    return false;
#else
    Dl_info program = {0};
    return look_up((uintptr_t)CRASH_FRAME, &program) && program.dli_fbase == frame->dli_fbase &&
           frame->dli_sname != NULL && (uintptr_t)frame->dli_saddr == function &&
           strncmp(frame->dli_sname, "vlz_", strlen("vlz_")) != 0;
#endif
}

/* ThreadSanitizer gives no address, only "(MODULE+0xOFFSET)". Returns 0 for another module. */
static uintptr_t address_by_offset(const char *text, const Dl_info *module)
{
    char mark[80];
    snprintf(mark, sizeof mark, "(%.64s", base_name(module->dli_fname));
    const char *name = strstr(text, mark);
    const char *offset = name != NULL ? strstr(name, "+0x") : NULL;
    return offset != NULL ? (uintptr_t)module->dli_fbase + strtoul(offset + 1, NULL, 16) : 0;
}

/* The text is "FUNCTION PATH:LINE ..." if there is a symbolizer and the target has line tables. */
static void name_place(struct stack_trace *trace, const char *text, uintptr_t address,
                       const Dl_info *module)
{
    char function[64];
    char path[1024];
    if (sscanf(text, "%63s %1023s", function, path) == 2 && function[0] != '(' && path[0] != '(' &&
        strchr(path, ':') != NULL)
        snprintf(trace->place, sizeof trace->place, "%s %.90s", function, base_name(path));
    else
        snprintf(trace->place, sizeof trace->place, "%.90s+0x%" PRIxPTR,
                 base_name(module->dli_fname), address - (uintptr_t)module->dli_fbase);
}

static void add_frame(struct stack_trace *trace, uintptr_t address, const char *text,
                      const struct target *target)
{
    Dl_info module = {0};
    Dl_info frame = {0};
    if (!look_up((uintptr_t)target->library()->inside, &module))
        return;
    if (address == 0)
        address = address_by_offset(text, &module);
    if (!look_up(address, &frame) || frame.dli_fbase != module.dli_fbase)
        return;

    /* libvlz shares its module with vlzhunt and the runtime. Their inner functions have no mark,
     * so what looked like the target's is dropped when one of their entries turns out to call it. */
    const uintptr_t function = function_at(address);
    if (function == (uintptr_t)run_case || function == (uintptr_t)run_plainly)
        trace->complete = trace->place[0] != '\0';
    else if (is_callback(function) || is_runtime_entry(&frame, function))
        trace->place[0] = '\0';
    else if (trace->place[0] == '\0' && strstr(text, "src/hunt/") == NULL)
        name_place(trace, text, address, &module);
}

/* "#NUMBER [0xADDRESS] [in] TEXT". */
bool stack_trace_read(struct stack_trace *trace, const char *line, const struct target *target)
{
    if (strncmp(line, CRASH_FRAME, strlen(CRASH_FRAME)) == 0)
        line += strlen(CRASH_FRAME);
    line += strspn(line, " ");
    const size_t digits = line[0] == '#' ? strspn(line + 1, "0123456789") : 0;
    if (digits == 0 || line[1 + digits] != ' ')
        return false;
    /* A report's later stacks, of the release and the allocation, count if the first gave none. */
    if (line[1] == '0' && trace->place[0] != '\0')
        trace->complete = true;

    const char *text = line + digits + 2;
    uintptr_t address = 0;
    if (strncmp(text, "0x", 2) == 0) {
        char *end = NULL;
        address = (uintptr_t)strtoull(text, &end, 16);
        text = strncmp(end, " in ", 4) == 0 ? end + 4 : end;
    }
    if (!trace->complete && target != NULL)
        add_frame(trace, address, text, target);
    return true;
}
