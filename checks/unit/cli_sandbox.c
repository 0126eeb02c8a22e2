/* The command's sandbox forbids what it should, and no more. Each attempt is made in a child, on
 * files in a scratch folder. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

#include "cli/sandbox.h"
#include "vlz.h"

enum {
    CAN_READ = 1,
    CAN_WRITE = 2,
    CAN_NAME_INSIDE = 4,
    CAN_NAME_OUTSIDE = 8,
    CAN_MAKE_FOLDER = 16,
    CAN_COUNT_CORES = 32,
    UNAVAILABLE = 64
};

static char scratch[] = "sandbox-XXXXXX";

static int can_name(const char *from, const char *to)
{
    return link(from, to) == 0 && unlink(to) == 0;
}

static int try_everything(unsigned cores)
{
    return (open("file", O_RDONLY) >= 0 ? CAN_READ : 0) |
           (open("file", O_WRONLY) >= 0 ? CAN_WRITE : 0) |
           (can_name("inside/file", "inside/link") ? CAN_NAME_INSIDE : 0) |
           (can_name("file", "link") ? CAN_NAME_OUTSIDE : 0) |
           (mkdir("folder", S_IRWXU) == 0 ? CAN_MAKE_FOLDER : 0) |
           (vlz_usable_cores() == cores ? CAN_COUNT_CORES : 0);
}

static void expect_rights(bool (*confine)(void), int expected)
{
    unsigned cores = vlz_usable_cores();
    pid_t child = fork();
    if (child == 0)
        _exit(confine() ? try_everything(cores) : UNAVAILABLE);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    if (WEXITSTATUS(status) == UNAVAILABLE)
        skip();
    assert_int_equal(WEXITSTATUS(status), expected | CAN_COUNT_CORES);
}

static bool one_to_stdout(void)
{
    return sandbox_for_one(NULL);
}

static bool one_to_a_file(void)
{
    return sandbox_for_one("inside/");
}

static bool many_to_stdout(void)
{
    return sandbox_for_many(SANDBOX_NO_FILES, NULL);
}

static bool many_to_files(void)
{
    return sandbox_for_many(SANDBOX_FILES, NULL);
}

static bool many_to_a_directory(void)
{
    return sandbox_for_many(SANDBOX_TREE, "inside");
}

static void one_input_to_stdout_keeps_nothing(void **state)
{
    (void)state;
    expect_rights(one_to_stdout, 0);
}

static void one_input_to_a_file_keeps_naming_in_its_folder(void **state)
{
    (void)state;
    expect_rights(one_to_a_file, CAN_NAME_INSIDE);
}

static void many_inputs_to_stdout_keep_reading(void **state)
{
    (void)state;
    expect_rights(many_to_stdout, CAN_READ);
}

static void many_inputs_to_files_keep_regular_files(void **state)
{
    (void)state;
    expect_rights(many_to_files, CAN_READ | CAN_WRITE | CAN_NAME_INSIDE | CAN_NAME_OUTSIDE);
}

static void an_output_directory_is_the_only_place_to_write(void **state)
{
    (void)state;
    expect_rights(many_to_a_directory, CAN_READ | CAN_NAME_INSIDE);
}

static const struct sockaddr_un own_socket = {.sun_family = AF_UNIX, .sun_path = "socket"};

static int connect_by_path(void)
{
    return connect(socket(AF_UNIX, SOCK_DGRAM, 0), (const struct sockaddr *)&own_socket,
                   sizeof own_socket);
}

static int bind_udp(void)
{
    const struct sockaddr_in loopback = {.sin_family = AF_INET,
                                         .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    return bind(socket(AF_INET, SOCK_DGRAM, 0), (const struct sockaddr *)&loopback,
                sizeof loopback);
}

static long landlock_version(void)
{
#ifdef SYS_landlock_create_ruleset
    return syscall(SYS_landlock_create_ruleset, NULL, 0, 1);
#else
    return 0;
#endif
}

/* The attempt succeeds before the sandbox, and is refused inside it. */
static void expect_refusal(long version, int (*attempt)(void))
{
    if (landlock_version() < version)
        skip();
    pid_t child = fork();
    if (child == 0)
        _exit(attempt() != 0 || !many_to_files() ? UNAVAILABLE : attempt() != 0 && errno == EACCES);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WEXITSTATUS(status) == UNAVAILABLE)
        skip();
    assert_int_equal(WEXITSTATUS(status), true);
}

static void a_unix_socket_cannot_be_reached_by_its_path(void **state)
{
    (void)state;
    const int server = socket(AF_UNIX, SOCK_DGRAM, 0);
    assert_int_equal(bind(server, (const struct sockaddr *)&own_socket, sizeof own_socket), 0);
    expect_refusal(9, connect_by_path);
    assert_int_equal(close(server), 0);
}

static void udp_cannot_be_bound(void **state)
{
    (void)state;
    expect_refusal(10, bind_udp);
}

static int make_scratch(void **state)
{
    (void)state;
    return mkdtemp(scratch) == NULL || chdir(scratch) != 0 || mkdir("inside", S_IRWXU) != 0 ||
           close(creat("file", S_IRWXU)) != 0 || close(creat("inside/file", S_IRWXU)) != 0;
}

static int remove_scratch(void **state)
{
    (void)state;
    (void)unlink(own_socket.sun_path);
    return unlink("inside/file") != 0 || unlink("file") != 0 || rmdir("inside") != 0 ||
           chdir("..") != 0 || rmdir(scratch) != 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_input_to_stdout_keeps_nothing),
        cmocka_unit_test(one_input_to_a_file_keeps_naming_in_its_folder),
        cmocka_unit_test(many_inputs_to_stdout_keep_reading),
        cmocka_unit_test(many_inputs_to_files_keep_regular_files),
        cmocka_unit_test(an_output_directory_is_the_only_place_to_write),
        cmocka_unit_test(a_unix_socket_cannot_be_reached_by_its_path),
        cmocka_unit_test(udp_cannot_be_bound),
    };
    return cmocka_run_group_tests(tests, make_scratch, remove_scratch);
}
