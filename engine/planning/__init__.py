"""An Event and the user's inputs → Plan: prices, R, baskets, and doubts about the inputs."""
