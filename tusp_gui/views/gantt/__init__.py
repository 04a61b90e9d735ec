"""The chart of track occupation."""
