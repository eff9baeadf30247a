"""The catalogue folders, the SQLite database built from them, and its readers."""
