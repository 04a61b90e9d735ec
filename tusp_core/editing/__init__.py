"""A planner's changes by hand: to a plan, its pins and the yard."""
