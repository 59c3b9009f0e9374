"""From a problem to its front: the search, the evaluator and the proof, joined."""

from overhaul.planning.run import optimize
