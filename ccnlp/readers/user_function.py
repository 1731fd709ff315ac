"""A user's function behind a guard that tells a bad point from a broken function."""

import itertools
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.readers import probes
from ccnlp.readers.watchdog import TooSlow, at_most

# What math.log(-1), 1 / 0 and math.exp(1000) raise.
UNDEFINED = (ValueError, ArithmeticError)
# These show a mistake in the code. Any other exception says that the point is out of its domain.
_BUGS = (NameError, AttributeError, TypeError, KeyError, ImportError, NotImplementedError)
# A call may take so many times as long as the first that answered, and at least so many seconds.
_PATIENCE, _LEAST_PATIENCE = 50.0, 0.25
_WORTH_WATCHING = 1e-4


class UserFunction:
    def __init__(self, function: Callable[..., Any], label: str, args: tuple[Any, ...] = ()):
        if not callable(function):
            raise InputError(f"{label} must be a function, not {type(function).__name__}")
        self.label, self.plain, self.args, self.calls = label, function, args, 0
        self.seconds = 0.0
        """The CPU time of the first call that answered."""
        self._failure: Exception | None = None

    def __call__(self, x: Vector, *weights: Vector) -> Any:
        """A new float array, dense or sparse, or None where the function is undefined."""
        began, self.calls = time.process_time(), self.calls + 1
        patience = max(_PATIENCE * self.seconds, _LEAST_PATIENCE)
        is_watched = self.seconds > _WORTH_WATCHING
        try:
            with np.errstate(all="ignore"), at_most(patience) if is_watched else nullcontext():
                answer = self.plain(x.copy(), *weights, *self.args)
        except TooSlow:
            return None
        except (*_BUGS, MemoryError) as error:
            raise InputError(f"{self.label} raised {type(error).__name__}: {error}") from error
        except TimeoutError:  # a caller's alarm
            raise
        except Exception as error:
            self._failure = self._failure or error
            return None
        self.seconds = self.seconds or time.process_time() - began
        return self._numbers(answer)

    def shaped(self, shape: tuple[int, ...], x: Vector, *weights: Vector) -> Any:
        """The same, in this shape. Only axes of length 1 may be missing or extra."""
        answer = self(x, *weights)
        return None if answer is None else self.fit(answer, shape)

    def fit(self, answer: Any, shape: tuple[int, ...]) -> Any:
        if [k for k in answer.shape if k != 1] != [k for k in shape if k != 1]:
            wanted = f"the shape {shape}" if shape != (1,) else "one number"
            raise InputError(f"{self.label} returned the shape {answer.shape}, not {wanted}")
        return (answer.toarray() if sparse.issparse(answer) and len(shape) < 2 else answer).reshape(
            shape
        )

    def samples(self, points: Iterable[Vector], count: int, *weights: Vector) -> list[Any]:
        """Its first `count` answers. A function that never answers is broken."""
        answers: Iterator[Any] = (self(x, *weights) for x in points)
        found = list(itertools.islice((a for a in answers if a is not None), count))
        if not found:
            raise InputError(
                f"{self.label} raised {type(self._failure).__name__}: {self._failure}. It failed "
                f"at the start and at {probes.COUNT - 1} other points. If the function is right, "
                "give a start or bounds within its domain"
            ) from self._failure
        return found

    def _numbers(self, answer: Any) -> Any:
        if sparse.issparse(answer):
            return sparse.coo_array(answer).astype(float)
        if isinstance(answer, LinearOperator):
            answer = answer @ np.eye(answer.shape[1])
        try:
            # SciPy's users mix numbers and one-element arrays in a list.
            array = np.array(answer) if not _is_ragged(answer) else np.hstack(answer)
            if array.dtype.kind == "c":  # Python's (-1) ** 0.5
                self._failure = self._failure or InputError(f"{self.label} has complex values")
                return None if array.imag.any() else array.real.astype(float)
            if array.dtype.kind in "iuf":
                return array.astype(float)
            if array.dtype.kind == "O":
                return np.array([float(item) for item in array.flat]).reshape(array.shape)
        except OverflowError:
            return None
        except (TypeError, ValueError):
            pass
        raise InputError(f"{self.label} returned {repr(answer)[:60]}, not numbers")


def _is_ragged(answer: Any) -> bool:
    if not isinstance(answer, list | tuple):
        return False
    arrays = [isinstance(item, np.ndarray) and item.ndim == 1 for item in answer]
    return any(arrays) and any(np.isscalar(item) for item in answer)
