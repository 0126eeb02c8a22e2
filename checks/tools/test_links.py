"""Each link between the pages leads to a file, and to a heading that it has."""

import os
import re
import unittest
from pathlib import Path

SOURCE = Path(os.environ["VLZ_SRCDIR"]).resolve()
PAGES = [SOURCE / "README.md", SOURCE / "checks/README.md", *SOURCE.glob("docs/*.md")]
LINK = re.compile(r"\]\((?!http)([^)#]*)#?([^)]*)\)")


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


class Links(unittest.TestCase):
    def test_none_is_broken(self):
        links = [(page, page.parent / name if name else page, anchor) for page in PAGES
                 for name, anchor in LINK.findall(page.read_text())]
        self.assertGreater(len(links), len(PAGES))
        self.assertEqual([(page.name, target.name, anchor) for page, target, anchor in links
                          if not target.exists() or anchor and anchor not in anchors(target)], [])

    def test_the_readme_leads_to_each_page(self):
        self.assertEqual(set(re.findall(r"docs/([\w-]+\.md)", PAGES[0].read_text())),
                         {page.name for page in PAGES[2:]})


if __name__ == "__main__":
    unittest.main()
