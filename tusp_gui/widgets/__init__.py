"""Building blocks: colours, tables, labels and the base of a panel."""
