"""A computer that is handed to one patient.

`handing` is the therapist's form, `start` the screen on which the app then opens, and `cap` the
pictures that walk a carer through the headset. The visit itself is the clinic's.
"""
