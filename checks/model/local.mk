## The executable model and trace replay.
