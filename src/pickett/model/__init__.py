"""The paper's formulas, and our behaviours. Nothing here knows of files, grids or MPI."""
