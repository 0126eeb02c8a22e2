"""The sanitizer build of libvlz-lzma can be preloaded as docs/liblzma.md says."""

import os
import re
import tempfile
import unittest
from pathlib import Path

from preload import LIBRARY, run

SOURCE = Path(os.environ["VLZ_SRCDIR"]).resolve()


@unittest.skipUnless("address" in os.environ["VLZ_SANITIZERS"] and os.environ["CC"] == "clang",
                     "needs clang's AddressSanitizer")
class Sanitized(unittest.TestCase):
    def test_python_decodes_on_it(self):
        page = (SOURCE / "docs/liblzma.md").read_text()
        recipe = re.search(r"^## With sanitizers\n.*?^```sh\n(.*?)^```", page, re.M | re.S)[1]
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / ".libs").symlink_to(LIBRARY.parent)
            (folder / "script.py").write_text(
                f"import lzma; print(lzma.open({str(SOURCE / 'testdata/hello.txt.xz')!r}).read())")
            outcome = run(recipe, folder, VLZ_RECORD="calls")
            self.assertEqual((outcome.status, outcome.messages, outcome.output),
                             (0, "", b"b'Hello, world!\\n'\n"))
            self.assertEqual(len(os.listdir(folder / "calls")), 1)


if __name__ == "__main__":
    unittest.main()
