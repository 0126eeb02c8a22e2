"""A file object over libvlz's reader, in which a seek costs one block.

    with vlzfile.open("big.tar.xz") as file, tarfile.open(fileobj=file, mode="r:") as archive:
        archive.extractfile("README").read()

    pandas.read_csv(vlzfile.open("table.csv.xz"))
"""

import ctypes as c
import io
import os
import threading
from typing import Any

VLZ_END = 1  # Each status above it is an error.

vlz = c.CDLL("libvlz.so.0")
for function in "decoder_new", "decoder_error", "reader_layout", "layout_summary", "layout_block":
    getattr(vlz, "vlz_" + function).restype = c.POINTER(c.c_uint64)
vlz.vlz_layout_find.restype = c.c_uint64
ReadAt = c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_uint64, c.c_void_p, c.c_size_t)


class Source(c.Structure):
    _fields_ = [("read", c.c_void_p), ("read_at", ReadAt), ("size", c.c_uint64),
                ("opaque", c.c_void_p), ("wait", c.c_void_p), ("identity", c.c_uint64),
                ("reserved", c.c_void_p)]


class Output(c.Structure):
    _fields_ = [("bytes", c.POINTER(c.c_char)), ("size", c.c_size_t), ("pos", c.c_size_t)]


class Summary(c.Structure):
    _fields_ = [("format", c.c_int), ("checks", c.c_uint32), ("streams", c.c_uint64),
                ("blocks", c.c_uint64), ("size", c.c_uint64), ("decoded_size", c.c_uint64)]


class Reader(io.RawIOBase):
    def __init__(self, file: io.FileIO) -> None:
        def read_at(_: int, offset: int, to: int, size: int) -> int:
            try:
                return os.preadv(file.fileno(), [(c.c_char * size).from_address(to)], offset)
            except OSError:
                return -1

        self.file, self.position, self.lock = file, 0, threading.Lock()
        self.decoder, self.reader = vlz.vlz_decoder_new(None), c.c_void_p()
        self.source = Source(read_at=ReadAt(read_at), size=file.seek(0, io.SEEK_END))
        self.check(self.call(vlz.vlz_reader_open, self.decoder, c.byref(self.source),
                             c.byref(self.reader)))
        self.layout = vlz.vlz_reader_layout(self.reader)
        summary = vlz.vlz_layout_summary(self.layout)
        self.size: int = c.cast(summary, c.POINTER(Summary)).contents.decoded_size

    def call(self, function: Any, *arguments: Any) -> int:
        """On the main thread, Ctrl-C would be raised inside read_at, and ctypes would drop it."""
        def run() -> None:
            with self.lock:
                if not self.closed:
                    statuses.append(function(*arguments))

        statuses: list[int] = []
        thread = threading.Thread(target=run)
        thread.start()
        thread.join()
        return statuses[0]

    def check(self, status: int) -> None:
        if status > VLZ_END:
            text = c.create_string_buffer(400)
            vlz.vlz_error_format(vlz.vlz_decoder_error(self.decoder), text, c.c_size_t(len(text)))
            cause = text.value.decode().partition(";")[0]
            raise OSError(f"{self.file.name!s}: {cause}")

    def readinto(self, buffer: Any) -> int:
        if self.closed:
            raise ValueError("the file is closed")
        if self.position >= self.size:
            return 0
        # The read ends with its block, so that filling a buffer decodes no other.
        position = c.c_uint64(self.position)
        index = c.c_uint64(vlz.vlz_layout_find(self.layout, position))
        start, size = vlz.vlz_layout_block(self.layout, index)[4:6]  # The decoded offset and size.
        buffer = memoryview(buffer).cast("B")
        room = c.create_string_buffer(min(len(buffer), start + size - self.position))
        output = Output(room, len(room), 0)
        self.check(self.call(vlz.vlz_reader_read, self.reader, position, c.byref(output)))
        buffer[:output.pos] = memoryview(room).cast("B")[:output.pos]
        self.position += output.pos
        return int(output.pos)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self.position, self.size)[whence]
        if position < 0:
            raise ValueError("the position is before the start")
        self.position = position
        return position

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def close(self) -> None:
        with self.lock:
            if not self.closed:
                vlz.vlz_reader_free(self.reader)
                vlz.vlz_decoder_free(self.decoder)
                self.file.close()
            super().close()


def open(path: str | os.PathLike[str]) -> io.BufferedReader:
    return io.BufferedReader(Reader(io.FileIO(path)), 1 << 20)
