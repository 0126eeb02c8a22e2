/* What the rest of the contract build's support needs of the recorder of traces. */
#ifndef VLZ_CONTRACT_RECORDER_H
#define VLZ_CONTRACT_RECORDER_H

/* Ends the trace with the clause that failed. This call is also what links the recorder into a
 * program, since the core refers to it only weakly. */
void vlz_trace_violation(const char *function, const char *clause);

#endif
