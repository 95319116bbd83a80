"""Sunring's engine. Private: programs use `import sunring`."""

__version__ = "0.1.0"
