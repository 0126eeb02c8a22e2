"""What helps people and agents to work on the proof. No verdict of `make prove` rests on it."""
