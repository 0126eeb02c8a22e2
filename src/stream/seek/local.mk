## Random access and salvage.
