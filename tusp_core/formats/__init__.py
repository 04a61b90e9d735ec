"""Project, plan and pins files, and the Robust-Rail reader."""
