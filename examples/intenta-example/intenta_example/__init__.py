"""One plug-in of each kind. Keep this file light: Intenta imports it to list the games."""
