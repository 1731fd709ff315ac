"""`auto`: which launches take turns with Ipopt's own run, and what the initialisers try."""

from typing import NamedTuple

from ccnlp import tuning
from ccnlp.initialise import restoration
from ccnlp.initialise.block_triangular import block_triangular
from ccnlp.initialise.degrees_of_freedom import with_decisions_free, with_decisions_held
from ccnlp.initialise.fitting import fitted
from ccnlp.initialise.recipes import BLOCK
from ccnlp.initialise.sampling import near_the_origin
from ccnlp.initialise.workspace import Ingredients, Initialiser
from ccnlp.local.deflation import deflated
from ccnlp.search.ipopt_run import (
    ADAPTIVE,
    NEARLY_THERE,
    QUASI_NEWTON,
    SCALED,
    SCALED_ADAPTIVE,
    Ipopt,
)
from ccnlp.transforms.guarded import guarded
from ccnlp.transforms.rebounded import tightened


class Launch(NamedTuple):
    initialiser: Initialiser
    ipopt: Ipopt


PORTFOLIO = (
    Launch(block_triangular, SCALED_ADAPTIVE),
    Launch(restoration.restored_from_guess, ADAPTIVE),
    Launch(restoration.restored_in_own_units, SCALED),
    Launch(restoration.restored_from_samples, QUASI_NEWTON),
)

# These know their kind of problem better than Ipopt does, and follow the guess themselves.
OPENERS = (Launch(fitted, NEARLY_THERE),)

INGREDIENTS = Ingredients(
    recipes=BLOCK,
    escapes=(deflated,),
    block_searches=(with_decisions_free, with_decisions_held),
    regions=(tightened, guarded),
    shortcuts=(restoration.sweeps,),
    descents=(restoration.jointly, restoration.on_log_ratios),
    sampler=near_the_origin,
)


class Plan(NamedTuple):
    portfolio: tuple[Launch, ...] = PORTFOLIO
    ingredients: Ingredients = INGREDIENTS
    turns: int = tuning.TURNS
    factorises: bool = True
    """Whether ccnlp's own factorisation serves Ipopt."""
    openers: tuple[Launch, ...] = OPENERS
