"""Questions to the planner, and the steps around them."""
