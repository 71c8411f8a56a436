"""One module per toolkit, whose `walk` turns its circuit object into OpenQASM 3 for our reader.

The toolkits' own writers refuse sub-circuits, or take gates apart into angles that are not Clifford+T.
"""
