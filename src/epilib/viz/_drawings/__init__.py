"""The book's explanatory drawings."""
