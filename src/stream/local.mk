## The public calls.
