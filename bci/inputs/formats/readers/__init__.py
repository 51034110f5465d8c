"""One module for each kind of file, whose `read(path, options)` gives a `RawRecording`."""
