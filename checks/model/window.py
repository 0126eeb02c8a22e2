"""The window, with no ring and no slack: the latest bytes, and a count of them all."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Window:
    dictionary_size: int
    history: bytes = b""  # At most dictionary_size bytes, the newest last.
    position: int = 0  # Bytes since the last reset.

    def reset(self) -> "Window":
        return Window(self.dictionary_size)

    def reaches(self, distance: int) -> bool:
        return 1 <= distance <= len(self.history)

    def get(self, distance: int) -> int:
        return self.history[-distance]

    def last(self) -> int:
        return self.get(1) if self.history else 0

    def match(self, distance: int, length: int) -> bytes:
        """The bytes of a match, which repeats itself when it is longer than its distance."""
        return bytes(self.get(distance - i % distance) for i in range(length))

    def write(self, data: bytes) -> "Window":
        history = self.history + data
        return replace(self, history=history[max(0, len(history) - self.dictionary_size):],
                       position=self.position + len(data))
