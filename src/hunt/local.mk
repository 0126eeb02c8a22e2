## The vlzhunt command.
