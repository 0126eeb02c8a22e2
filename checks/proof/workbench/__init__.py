"""What helps people and agents to work on the proof. No whole run's verdict rests on it."""
