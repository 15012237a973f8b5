"""Frequency responses, and the frequencies at which they cross a level or turn."""
