## The range decoder, the window, LZMA and LZMA2.
