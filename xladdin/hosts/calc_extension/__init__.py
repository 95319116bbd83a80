"""The LibreOffice extension. These modules run in LibreOffice's own Python, which has none of our libraries."""
