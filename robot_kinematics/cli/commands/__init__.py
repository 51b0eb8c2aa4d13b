"""One module a subcommand, with `configure(parser)` and `run(options) -> Report`."""
