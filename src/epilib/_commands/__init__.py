"""The commands of ``epilib``. Each module has HELP, add_arguments(parser) and run(args)."""
