"""The reference library: sheets, one-page type sheets, the handbook and the site, all written from SQLite."""
