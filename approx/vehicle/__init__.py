"""One machine and one vehicle (Lu and Zhang 2019)."""
