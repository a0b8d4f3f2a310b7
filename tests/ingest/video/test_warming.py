import subprocess
import sys

from tests.support import ROOT

# In a process of its own, where no other test has compiled anything.
SCRIPT = """
import gc
from numba.core.dispatcher import Dispatcher
from ingest.video.subtraction import Subtraction
from ingest.video.warming import compile_subtraction
from tests.ingest.video.scenes import Person, Scene
from tracking.calibration import calibration_of

def compiled():
    return {(one.__name__, len(one.signatures)) for one in gc.get_objects() if type(one) in kinds}

kinds = set(Dispatcher.__subclasses__())
compile_subtraction()
before = compiled()
scene = Scene([Person([(0.4, -2, 6), (4, 2, 6)])], shadow=0.7, light=lambda time: 1 + 0.3 * (time > 2))
detect = Subtraction(calibration_of(scene.camera), scene.fps)
assert sum(len(detect(scene.frame(time))) for time in scene.times(4)) > 5
assert before and compiled() == before, compiled() - before
"""


def test_the_first_visitor_finds_the_detector_compiled():
    subprocess.run([sys.executable, "-c", SCRIPT], cwd=ROOT, check=True)
