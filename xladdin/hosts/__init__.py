"""The live side: Excel, LibreOffice Calc and their installers."""
