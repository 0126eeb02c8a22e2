/* How often a case shows its fault, which is not always if that depends on timing. */
#ifndef VLZ_HUNT_RECURRENCE_H
#define VLZ_HUNT_RECURRENCE_H

#include <stdbool.h>
#include <stdio.h>

/* All zeros if it was not measured. */
struct recurrence {
    unsigned shown;
    unsigned runs;
};

static inline bool is_intermittent(struct recurrence recurrence)
{
    return recurrence.shown < recurrence.runs;
}

/* The runs in which the fault is expected so many times. One for a fault that always shows. */
unsigned runs_to_show(struct recurrence recurrence, unsigned times);

/* Writes a line for an intermittent fault, and nothing for another. */
void recurrence_write(FILE *file, struct recurrence recurrence, const char *lead);

/* Reads that line back, if it is this comment of a case file. */
void recurrence_read(struct recurrence *recurrence, char *comment);

#endif
