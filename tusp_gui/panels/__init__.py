"""The docked panels and the tabs beside the chart."""
