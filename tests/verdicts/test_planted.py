import pytest

from scripts import planted_truths


@pytest.mark.parametrize("family", range(len(planted_truths.FAMILIES)))
def test_no_claim_on_a_planted_model_is_false(family):
    seeds = range(family, 96, len(planted_truths.FAMILIES))
    verdicts = {seed: planted_truths.judged(seed, time_limit=1.5)[0] for seed in seeds}
    assert [seed for seed, verdict in verdicts.items() if verdict == "false"] == []
    assert list(verdicts.values()).count("right") >= 9


def test_the_judge_catches_ipopt_alone():
    verdicts = [planted_truths.judged(seed, "none")[0] for seed in range(40)]
    assert verdicts.count("false") >= 3
