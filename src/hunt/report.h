/* Tells the user of a finding, and keeps it on disk. */
#ifndef VLZ_HUNT_REPORT_H
#define VLZ_HUNT_REPORT_H

#include "hunt/shrink.h"

void print_signature(const struct signature *signature);

/* The data and the schedule, in a few lines. */
void print_case(const struct hunt_case *c);

/* Writes NAME.case and NAME.c into the folder, which it makes if need be, and prints their paths.
 * It never replaces a file. */
void save_finding(const char *folder, const struct finding *finding);

/* What a child printed, without vlzhunt's own marks. */
void print_log(char *log);

#endif
