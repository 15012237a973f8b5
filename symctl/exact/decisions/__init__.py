"""The zero test and the sign test, each with three outcomes."""
