"""The formulas of the paper. Nothing here knows of files, grids or MPI."""
