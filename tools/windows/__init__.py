"""Builds the Windows installer and portable zip on Linux, and tries them under Wine.

`python -m tools.windows` builds. `runtime` gathers Python and the wheels, `licences` collects their
licences, `libraries` checks that no DLL is missing, and `packaging` makes the installer and zip,
with the words from `texts`. `python -m tools.windows.trial` walks through the result.
"""
