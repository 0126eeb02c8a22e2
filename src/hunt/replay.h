/* Runs saved cases again: for --replay, and to learn the faults of --known. */
#ifndef VLZ_HUNT_REPLAY_H
#define VLZ_HUNT_REPLAY_H

#include "hunt/findings.h"
#include "hunt/paths.h"

struct replay_choices {
    const char *target;          /* NULL leaves each case its own. */
    const struct target *loaded; /* NULL, or what runs a case whose own targets lack it. */
    bool saves_each_case;        /* Otherwise, only a recorded one is shrunk and saved. */
};

void replay(struct findings *findings, const struct paths *paths, struct replay_choices choices);

/* Makes known the fault that each case shows in today's build of its target, wherever in the source
 * that now lies. Cases for a plug-in are left out if none is loaded. */
void replay_known(struct findings *findings, const struct paths *paths);

#endif
