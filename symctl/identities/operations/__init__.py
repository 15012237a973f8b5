"""The operation that proves or refutes an identity."""
