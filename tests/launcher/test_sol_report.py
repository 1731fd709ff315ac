from dataclasses import replace

import ccnlp
from ccnlp.launcher.sol_report import result_code


def test_only_the_user_interrupts(cases):
    result = ccnlp.launch(cases / "truly_infeasible.nl", variant="none", callback=lambda _: True)
    assert result_code(result) == 403
    assert result_code(replace(result, interrupted=False)) == 200


def test_a_later_run_out_of_time_keeps_the_verdict_infeasible(cases):
    first, late = (
        ccnlp.launch(cases / "truly_infeasible.nl", variant="none", time_limit=seconds)
        for seconds in (60, 0)
    )
    assert (result_code(first), result_code(late)) == (200, 402)
    assert result_code(replace(late, stages=first.stages + late.stages)) == 200
