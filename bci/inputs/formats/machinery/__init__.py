"""What the readers share. `finishing` turns what any of them found into a `Recording`."""
