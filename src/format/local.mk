## The containers.
