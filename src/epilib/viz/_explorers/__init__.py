"""The explorers, in a module a topic. Each module is found without being listed."""
