from dataclasses import replace

import pytest

import ccnlp
from ccnlp.launcher.sol_report import message, result_code
from ccnlp.verify.status import Status


def test_only_the_user_interrupts(cases):
    result = ccnlp.launch(cases / "truly_infeasible.nl", variant="none", callback=lambda _: True)
    assert result_code(result) == 403
    assert result_code(replace(result, interrupted=False)) == 470


def test_a_run_out_of_time_does_not_claim_infeasibility(cases):
    first, late = (
        ccnlp.launch(cases / "truly_infeasible.nl", variant="none", time_limit=seconds)
        for seconds in (60, 0)
    )
    assert (result_code(first), result_code(late)) == (200, 402)
    assert result_code(replace(late, status=first.status)) == 200


@pytest.mark.parametrize("status", Status)
def test_the_code_follows_the_status(cases, status):
    result = replace(ccnlp.launch(cases / "truly_infeasible.nl", variant="none"), status=status)
    code = result_code(result)
    assert (code < 100) == (status.is_solved or status is Status.TOLERATED)
    assert (code == 200) == status.is_infeasible
    assert (code == 300) == status.is_unbounded
    assert ("Optimal Solution Found" in message(result)) == (code < 100)
