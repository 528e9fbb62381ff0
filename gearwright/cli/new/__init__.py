"""`gearwright new`: its kinds are in `kinds`, and their options are made in `command`."""
