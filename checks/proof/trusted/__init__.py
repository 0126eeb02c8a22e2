"""Our own tools on which a verdict rests. docs/soundness.md says what each could get wrong."""
