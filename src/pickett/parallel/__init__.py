"""MPI: joining the ranks, and sharing a battle among them."""
