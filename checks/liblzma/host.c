/* A program that knows nothing of liblzma but loads modules, for test_modules.py. Each argument is a
 * module to load, or something to do with the last one. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    void *module = NULL;
    void *stream = NULL;
    int (*finish)(void *) = NULL;
    int scope = RTLD_LOCAL;
    alarm(30);
    if (dlerror() != NULL)
        return 2;
    for (int i = 1; i < argc; i++) {
        if (strchr(argv[i], '/') != NULL) {
            if ((module = dlopen(argv[i], RTLD_LAZY | scope)) == NULL)
                return puts(dlerror()) != 0;
        } else if (strcmp(argv[i], "global") == 0 || strcmp(argv[i], "local") == 0) {
            scope = argv[i][0] == 'g' ? RTLD_GLOBAL : RTLD_LOCAL;
        } else if (module == NULL) {
            return 2;
        } else if (strcmp(argv[i], "close") == 0) {
            dlclose(module);
        } else if (strcmp(argv[i], "start") == 0) {
            stream = ((void *(*)(void))dlsym(module, "start_encoder"))();
            finish = (int (*)(void *))dlsym(module, "finish");
        } else if (strcmp(argv[i], "finish") == 0) {
            printf("finished %d ", finish != NULL ? finish(stream) : -1);
        } else {
            printf("%s", ((const char *(*)(void))dlsym(module, argv[i]))());
        }
    }
    return 0;
}
