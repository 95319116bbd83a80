"""Speeds, torques and losses, for one operating point or a batch of them."""
