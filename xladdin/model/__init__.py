"""The design and result types, expressions and problems."""
