"""Users' files, to plain records that remember their lines, to valid jobs."""
