"""The wheel holds what `warm_up` compiles. Whatever that misses, a newcomer waits for."""

import subprocess
import sys

# Prints each version of a kernel that the models use, and `warm_up` does not.
PROGRAM = """
import sys
import ccnlp
from ccnlp.launcher.warm_up import warm_up
from ccnlp.runtime import machine_code

used, load = set(), machine_code.load

def spied(image):
    def call(*arguments):
        if (answer := entry(*arguments)) is not NotImplemented:
            used.add((sys._getframe(1).f_locals["self"].__name__, image.signature))
        return answer
    return (entry := load(image)) and call

machine_code.load = spied
warm_up()
warm = set(used)
assert len(warm) > 30
for path in sys.argv[1:]:
    try:
        model = ccnlp.read(path, relax_integers=True)
    except ccnlp.InputError:
        continue
    ccnlp.check(model), ccnlp.launch(model, time_limit=0.3)
    ccnlp.launch(model, variant="L_Basic_A_3", solve=False, iterations=3)
    for name, signature in used - warm:
        print(path, name, signature)
    warm |= used
"""


def test_warm_up_reaches_every_version_of_a_kernel_that_the_examples_use(models, cases):
    paths = sorted([*models.glob("*.nl"), *cases.glob("fmt_*.nl")])
    done = subprocess.run([sys.executable, "-c", PROGRAM, *paths], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
