"""One encrypted file that carries one patient to another computer, and merges there.

`sending` writes it and `receiving` takes it in. Between them, `records` is a patient's rows with no
trace of the computer that holds them, and `merging` is the rule that joins two such sets.
"""
