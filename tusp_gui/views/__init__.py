"""The yard and the chart, and what they share."""
