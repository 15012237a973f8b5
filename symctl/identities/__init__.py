"""Identities: proved by algebra, or refuted by a witness."""
