"""A simulated fleet to try Slewlog on."""
