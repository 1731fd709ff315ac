"""Consensus rules: each turns the votes of one iteration into one step."""

from collections.abc import Callable

import numpy as np

from ccnlp.consensus.votes import Votes
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.protocol import Vector

Rule = Callable[[Votes], Vector]


def basic(votes: Votes) -> Vector:
    """Move each variable by the average proposal of the violated rows that contain it."""
    return votes.total() / np.maximum(votes.voters(), 1.0)


def mean(votes: Votes) -> Vector:
    """Average the feasibility vectors over all violated rows."""
    return votes.total() / votes.count()


def total(votes: Votes) -> Vector:
    """Add the feasibility vectors up."""
    return votes.total()


def farthest(votes: Votes) -> Vector:
    """Follow the longest feasibility vector alone."""
    return votes.vector(int(votes.lengths.argmax()))


def majority_average(votes: Votes) -> Vector:
    """Move each variable by the average proposal of its majority; in a tie, of both sides."""
    (ups, up, _), (downs, down, _) = votes.side(+1), votes.side(-1)
    up_wins, down_wins = ups >= downs, downs >= ups
    return (up * up_wins + down * down_wins) / np.maximum(ups * up_wins + downs * down_wins, 1.0)


def majority_extreme(votes: Votes) -> Vector:
    """Move each variable by the largest proposal of its majority; in a tie, midway between."""
    (ups, _, up), (downs, _, down) = votes.side(+1), votes.side(-1)
    return np.where(ups == downs, (up + down) / 2, np.where(ups > downs, up, down))


class Joint(LevenbergMarquardt):
    """The one step that best satisfies all feasibility vectors at once."""

    def __call__(self, votes: Votes) -> Vector:
        return self.step(votes.model, votes.point, votes.eligible)


# A class stands for a rule that has memory: each run makes its own instance.
RULES: dict[str, Rule | type[Joint]] = {
    "Basic": basic,
    "SUM": total,
    "FDfar": farthest,
    "DBavg": majority_average,
    "DBmax": majority_extreme,
    "Mean": mean,
    "Joint": Joint,
}
