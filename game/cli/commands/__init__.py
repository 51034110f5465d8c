"""One module for each command, or group of commands. `game.cli.build_app` lists them."""
