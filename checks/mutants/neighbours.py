"""Importing this brings the proof's modules, and the catalog of faults, within reach."""

import sys
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[2] / name)
             for name in ("checks/proof", "checks/faults")]
