/* Runs a command, and prints its peak memory in KiB and three mean times in seconds: by the clock,
 * on a CPU, and of its first thread on a CPU (0 where the system does not tell).
 *
 * usage: stopwatch null|pipe|FILE LAUNCHES COMMAND...
 *
 * This is not in Python because a child's peak memory starts from its parent's. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static _Noreturn void fail(const char *what)
{
    perror(what);
    _exit(2);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* Reads as cat does, so that the pipe costs what it would in a real pipeline. */
static void drain(int descriptor)
{
    static char buffer[128 * 1024];
    while (read(descriptor, buffer, sizeof buffer) > 0)
        continue;
    close(descriptor);
}

/* The process must have ended, and not yet have been reaped. */
static double first_thread_seconds(pid_t process)
{
    char text[100];
    snprintf(text, sizeof text, "/proc/%ld/task/%ld/schedstat", (long)process, (long)process);
    FILE *file = fopen(text, "r");
    if (file == NULL)
        return 0;
    double nanoseconds = fgets(text, sizeof text, file) != NULL ? strtod(text, NULL) : 0;
    fclose(file);
    return nanoseconds / 1e9;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static double run_once(const char *sink, char **command, double *first_thread)
{
    int ends[2] = {-1, -1};
    if (strcmp(sink, "pipe") == 0) {
        if (pipe(ends) != 0 || fcntl(ends[0], F_SETFD, FD_CLOEXEC) != 0 ||
            fcntl(ends[1], F_SETFD, FD_CLOEXEC) != 0)
            fail("pipe");
    } else {
        const char *path = strcmp(sink, "null") == 0 ? "/dev/null" : sink;
        ends[1] = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
        if (ends[1] < 0)
            fail(path);
    }

    double start = now();
    pid_t child = fork();
    if (child < 0)
        fail("fork");
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execvp(command[0], command);
        fail(command[0]);
    }
    if (ends[0] >= 0) {
        close(ends[1]);
        drain(ends[0]);
    }
    siginfo_t ending;
    if (waitid(P_PID, (id_t)child, &ending, WEXITED | WNOWAIT) != 0)
        fail("waitid");
    double seconds = now() - start;
    *first_thread += first_thread_seconds(child);
    int status;
    if (waitpid(child, &status, 0) != child)
        fail("waitpid");

    /* A file system may flush a file at its last close, which is not the command's time. */
    if (ends[0] < 0)
        close(ends[1]);
    if (status != 0) {
        fprintf(stderr, "stopwatch: %s failed\n", command[0]);
        exit(1);
    }
    return seconds;
}

int main(int argc, char **argv)
{
    long launches = argc > 3 ? strtol(argv[2], NULL, 10) : 0;
    if (launches < 1) {
        fputs("usage: stopwatch null|pipe|FILE LAUNCHES COMMAND...\n", stderr);
        return 2;
    }
    double seconds = 0;
    double first_thread = 0;
    for (long i = 0; i < launches; i++)
        seconds += run_once(argv[1], argv + 3, &first_thread);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    double cpu = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    printf("%ld %.7f %.7f %.7f\n", usage.ru_maxrss, seconds / (double)launches,
           cpu / (double)launches, first_thread / (double)launches);
    return 0;
}
