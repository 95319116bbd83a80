"""Grids of cells to a design, and results to pages. No file or application calls."""
