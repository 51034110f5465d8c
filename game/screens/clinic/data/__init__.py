"""Records that leave this computer or come to it.

`screen` backs up, restores, repairs and exports. `travel` sends and receives one patient.
"""
