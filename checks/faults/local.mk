## Planted faults.
