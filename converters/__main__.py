"""`python -m converters` is the `sunring` command."""

from .cli import program

if __name__ == "__main__":
    program()
