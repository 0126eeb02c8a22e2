## The proof.
