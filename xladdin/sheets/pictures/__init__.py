"""Diagrams, drawn once as shapes and then rendered as SVG or PNG."""
