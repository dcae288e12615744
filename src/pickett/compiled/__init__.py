"""The tools that kernels are written with: decorators, a disk cache and a vector type."""
