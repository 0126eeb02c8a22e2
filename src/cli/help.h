/* What the command says about itself. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdbool.h>

void help_print(bool every_option);
void help_print_filters(bool robot);
void help_print_version(bool robot);

#endif
