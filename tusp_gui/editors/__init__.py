"""Editors for the yard, the timetable, the fleet and the site rules."""
