"""The exercises of each chapter, in a module that has the name of its notebook."""
