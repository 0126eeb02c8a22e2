/* Tells the user of a finding, and keeps it on disk. */
#ifndef VLZ_HUNT_REPORT_H
#define VLZ_HUNT_REPORT_H

#include "hunt/shrink.h"

/* After the lead, its title; and on the next line, its detail. */
void print_signature(const char *lead, const struct signature *signature);

/* The data and the schedule, in a few lines. */
void write_case_summary(FILE *file, const struct hunt_case *c, const char *indent);

/* What a child printed, without vlzhunt's own marks or a report that only repeats the last. */
void write_log(FILE *file, const struct buffer *log, const char *indent);

/* Writes NAME.case, NAME.c and NAME.md into the folder, which it makes if need be, and prints their
 * paths. It never replaces a file. Returns FOLDER/NAME, for the caller to free. */
char *save_finding(const char *folder, const struct finding *finding, const struct buffer *log);

#endif
