## The fuzzers.
