"""Simulated gears and their measurement, from first principles. Nothing here imports gearwright.

`drawing` draws a gear and its limits, `surface` is the part as made, `truth` works out its
deviations, `making` brings one of them to 85 % or 115 % of its limit, and `measuring` probes it.
"""
