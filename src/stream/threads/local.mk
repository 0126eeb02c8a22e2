## Decoding on several threads.
