"""Questions about finished recordings: `evaluation` compares decoders, and `erd` maps rhythms."""
