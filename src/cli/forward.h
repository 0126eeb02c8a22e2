/* Under the names of xz's programs, a request to compress goes to the real one. */
#ifndef CLI_FORWARD_H
#define CLI_FORWARD_H

/* For such a request, becomes the next program of that name on the PATH, with the same arguments, or
 * exits with a message if there is none. Otherwise it returns. */
void forward_compression(int argc, const char **argv);

#endif
