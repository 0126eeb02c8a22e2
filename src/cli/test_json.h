/* --test --json: one document, with a result for each input. docs/usage.md describes it. Until
 * test_json_open, the other calls do nothing. */
#ifndef CLI_TEST_JSON_H
#define CLI_TEST_JSON_H

#include "vlz.h"

/* From now on, each message is also taken into the document. */
void test_json_open(void);

void test_json_begin(const char *name);
void test_json_decoded(vlz_format format, uint64_t size, uint64_t decoded_size);
void test_json_fault(const vlz_error *error);
void test_json_end(void);

void test_json_close(void);

#endif
