"""The therapist's screens.

`patients` is the list, and `patient` the page from which the others open. `visit` leads through
a visit, and `data` holds backups, exports and a patient's travel.
"""
