## Delta, the branch converters and their chain.
