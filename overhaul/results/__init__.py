"""The front: choosing from it, and writing it out."""
