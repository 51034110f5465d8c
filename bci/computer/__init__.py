"""The computer that Intenta runs on: its `installation`, `plugins`, `ports` and `station` name."""
