"""Systems given as objects or as coefficient lists, and how they become inputs."""
