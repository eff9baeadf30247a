"""One module a product line. Each exports its `sheets` and the one-page `type_sheet` of any of its types."""
