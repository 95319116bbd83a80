"""The file side: workbooks and JSON in and out, and the command line. Private."""
