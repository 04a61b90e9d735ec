"""Documents, pictures and films of a plan. They are drawn by the painters of the window, always light."""
