/* The parts of a reproducer that give a decoder the settings of the case. */
#ifndef VLZ_HUNT_REPRODUCER_SETUP_H
#define VLZ_HUNT_REPRODUCER_SETUP_H

#include "hunt/target.h"
#include "hunt/template.h"

/* Whether it has liblzma's interface. */
static inline bool reproducer_is_liblzma(const struct target *target)
{
    return target != &target_vlz && target != &target_plugin;
}

/* For start.txt and call.txt. With has_plain_run, what belongs to the schedule depends on `plain`. */
void reproducer_set_up(struct form *form, const struct target *target, const struct hunt_case *c,
                       bool has_plain_run);

/* For source.txt. */
void reproducer_set_up_source(struct form *form, const struct hunt_case *c);

#endif
