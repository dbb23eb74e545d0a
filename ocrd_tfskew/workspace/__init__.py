"""The folder that `tfskew` leaves: its sources, its ledger and its METS file. Private."""
