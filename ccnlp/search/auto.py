"""`auto`: which launches go before, beside and after Ipopt's own run, and what they try."""

from typing import NamedTuple

from ccnlp import tuning
from ccnlp.initialise import improvers, restoration
from ccnlp.initialise.block_triangular import block_triangular, past_a_suspect_block
from ccnlp.initialise.degrees_of_freedom import with_decisions_free, with_decisions_held
from ccnlp.initialise.fitting import fitted
from ccnlp.initialise.inferred import at_inferred_sizes
from ccnlp.initialise.recipes import BLOCK, ESCAPES
from ccnlp.initialise.sampling import near_the_origin
from ccnlp.initialise.workspace import Ingredients, Initialiser
from ccnlp.search import ipopt_run as run
from ccnlp.transforms.guarded import guarded
from ccnlp.transforms.rebounded import tightened


class Launch(NamedTuple):
    initialiser: Initialiser
    ipopt: run.Ipopt


# These know their kind of problem better than Ipopt does, and follow the guess themselves.
OPENERS = (Launch(fitted, run.NEARLY_THERE),)
PORTFOLIO = (
    Launch(at_inferred_sizes, run.SCALED),
    Launch(block_triangular, run.SCALED),
    Launch(restoration.restored_from_guess, run.ADAPTIVE),
    Launch(restoration.restored_in_own_units, run.SCALED),
    Launch(restoration.restored_from_samples, run.QUASI_NEWTON),
)
# These have their turn once there is a solution, if they have a reason to doubt it.
IMPROVERS = (
    Launch(past_a_suspect_block, run.SCALED),
    Launch(improvers.the_guess, run.IMPATIENT),
    Launch(improvers.other_basins, run.BRIEF),
)
INGREDIENTS = Ingredients(
    recipes=BLOCK,
    escapes=ESCAPES,
    block_searches=(with_decisions_free, with_decisions_held),
    regions=(tightened, guarded),
    shortcuts=(restoration.sweeps,),
    descents=(restoration.jointly, restoration.on_log_ratios),
    sampler=near_the_origin,
)


class Plan(NamedTuple):
    openers: tuple[Launch, ...] = OPENERS
    portfolio: tuple[Launch, ...] = PORTFOLIO
    improvers: tuple[Launch, ...] = IMPROVERS
    ingredients: Ingredients = INGREDIENTS
    turns: int = tuning.TURNS
    factorises: bool = True
    """Whether ccnlp's own factorisation serves Ipopt."""
