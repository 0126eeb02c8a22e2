"""--test --json gives a result for each input."""

import json
import unittest

from harness import TEXT, CommandTest, alone, with_wrong_check, xz, xz_with_unknown_check
from kit import index_offset


class Verifying(CommandTest):
    def report(self, *words, status, **settings):
        result = self.command("vlzcat", "-t", "--json", *words, **settings)
        self.assertEqual(result.returncode, status, result.stderr)
        return json.loads(result.stdout)

    def test_a_good_file(self):
        self.write("a", alone())
        self.assertEqual(self.report("a", status=0), {
            "version": 1, "totals": {"file_count": 1, "warning_count": 0, "error_count": 0},
            "files": [{"name": "a", "result": "ok", "format": "lzma", "messages": [],
                       "compressed_size": len(alone()), "uncompressed_size": len(TEXT)}]})

    def test_each_input_has_its_entry_at_any_verbosity(self):
        inputs = {"bad": with_wrong_check(xz()), "cut": xz()[:40], "text": TEXT,
                  "unknown": xz_with_unknown_check()}
        for name, data in inputs.items():
            self.write(name, data)
        for option in "-qq", "-v":
            report = self.report(option, *inputs, "missing", ".", "-", status=1, input=xz())
            files = report["files"]
            self.assertEqual([(one["name"], one["result"], one.get("error")) for one in files], [
                ("bad", "error", "VLZ_ERROR_CHECK"), ("cut", "error", "VLZ_ERROR_TRUNCATED"),
                ("text", "error", "VLZ_ERROR_FORMAT"), ("unknown", "warning", None),
                ("missing", "error", None), (".", "warning", None), ("(stdin)", "ok", None)])
            self.assertEqual([files[0][key] for key in ("offset", "stream", "block")],
                             [index_offset(xz()) - 8, 1, 1])
            self.assertIn("No such file", files[4]["messages"][0])
            self.assertEqual(report["totals"],
                             {"file_count": 7, "warning_count": 2, "error_count": 4})

    def test_names_stay_text(self):
        file, = self.report(b'a"\\\n\xff', status=1)["files"]
        self.assertEqual((file["name"], file["name_hex"]), ('a"\\\n\ufffd', "61225c0aff"))

    def test_a_bad_list_has_an_entry_and_no_input_an_empty_document(self):
        file, = self.report("--files0", status=1, input=b"cut short")["files"]
        self.assertEqual((file["name"], file["result"]), ("(stdin)", "error"))
        self.assertEqual(self.report("--files=missing", status=1)["files"][0]["name"], "missing")
        self.assertEqual(self.report("-r", ".", status=0)["files"], [])


if __name__ == "__main__":
    unittest.main()
