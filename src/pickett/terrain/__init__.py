"""From files to the elevation H and the going T on the grid."""
