"""The grid scheme: windows, transport, time stepping and tiles."""
