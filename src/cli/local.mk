## The vlzcat command.
