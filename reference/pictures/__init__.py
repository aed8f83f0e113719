"""Schedules as people see them."""
