"""The variants auto_no_<name>: `auto` with something struck from its lists."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ccnlp.initialise import block_starts, improvers, recipes, restoration
from ccnlp.initialise.block_triangular import block_triangular, past_a_suspect_block
from ccnlp.initialise.degrees_of_freedom import with_decisions_free
from ccnlp.initialise.fitting import fitted
from ccnlp.initialise.inferred import at_inferred_sizes
from ccnlp.initialise.other_roots import deflated
from ccnlp.initialise.source_homotopy import source_homotopy
from ccnlp.search.auto import Plan
from ccnlp.search.ipopt_run import Ipopt
from ccnlp.solver.settings import PAPER
from ccnlp.transforms.guarded import guarded
from ccnlp.transforms.presolved import presolved_where_it_pays
from ccnlp.transforms.rebounded import tightened
from ccnlp.transforms.scaled import scaled_at

Ablation = Callable[[Plan], Plan]


def _without(*struck: Any, **replaced: Any) -> Ablation:
    """A pair, such as a recipe, goes if either of its members is struck."""

    def kept(members: tuple[Any, ...]) -> tuple[Any, ...]:
        parts = (member if isinstance(member, tuple) else (member,) for member in members)
        return tuple(
            m for m, own in zip(members, parts, strict=True) if set(own).isdisjoint(struck)
        )

    def ablate(plan: Plan) -> Plan:
        lists = {k: kept(v) for k, v in plan.ingredients._asdict().items() if isinstance(v, tuple)}
        ingredients = plan.ingredients._replace(**{**lists, **replaced})
        return plan._replace(
            openers=kept(plan.openers),
            portfolio=kept(plan.portfolio),
            improvers=kept(plan.improvers),
            ingredients=ingredients,
        )

    return ablate


def _each_run(change: Callable[[Ipopt], Ipopt]) -> Ablation:
    return lambda plan: plan._replace(
        portfolio=tuple(launch._replace(ipopt=change(launch.ipopt)) for launch in plan.portfolio)
    )


def _without_transform(struck: Any, *settings: str) -> Ablation:
    return _each_run(
        lambda run: replace(
            run,
            settings={name: value for name, value in run.settings.items() if name not in settings},
            transforms=tuple(each for each in run.transforms if each is not struck),
        )
    )


ABLATIONS: dict[str, Ablation] = {
    "blocks": _without(block_triangular, past_a_suspect_block),
    "kin": _without(
        block_starts.class_median, block_starts.like_the_solved, block_starts.propagated
    ),
    "twins": _without(block_starts.same_shape, block_starts.last_step),
    "growth": _without(source_homotopy),
    "revival": _without(deflated),
    "release": _without(with_decisions_free),
    "transient": _without(),  # `auto` has no pseudo-transient continuation
    "joint": _without(descents=(restoration.by_consensus,)),
    "balance": _without(restoration.on_log_ratios),
    "sweeps": _without(restoration.sweeps),
    "restarts": _without(sampler=None),
    "bounds": _without(tightened),
    "domains": _without(guarded),
    "scaling": _without_transform(scaled_at, "nlp_scaling_method"),
    "presolve": _without_transform(presolved_where_it_pays),
    "tuning": _each_run(lambda run: Ipopt(PAPER, (), run.patience)),
    "stall": _each_run(lambda run: replace(run, patience=math.inf)),
    "relaunch": lambda plan: plan._replace(turns=1),
    "fit": _without(fitted),
    "tearing": _without(recipes.torn, recipes.on_logarithms, at_inferred_sizes),
    "basins": _without(improvers.other_basins),
    "factors": lambda plan: plan._replace(factorises=False),
}
