"""Importing this puts the readers of C and of ACSL, which the build also uses, in reach."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "src/contract/generator"))
