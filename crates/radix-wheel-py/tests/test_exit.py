"""Python exits cleanly, wherever in our code a daemon thread is at the time."""

import subprocess
import sys

import pytest

PROGRAM = """
import pickle, sys, threading, time
from fractions import Fraction
from radix_wheel import EventQueue
from radix_wheel.simpy import Environment

arrived = threading.Event()

def linger(*_):
    arrived.set()
    while True:
        time.sleep(0.001)

def lingering(*methods, base=object):
    return type("Lingering", (base,), dict.fromkeys(methods, linger))()

def work():
    env, queue = Environment(), EventQueue()
    {work}

class SlowToExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.05)

threading.Thread(target=work, daemon=True).start()
assert arrived.wait(60)
sys.modules["slow"] = SlowToExit()
"""

WORK = {
    "callback": "env.timeout(1).callbacks.append(linger); env.run()",
    "value": "env.timeout(1, lingering('__del__')); env.run()",
    "value-on-the-heap": "env.timeout(Fraction(1), lingering('__del__')); env.run()",
    "sum": "env.schedule(None, delay=lingering('__radd__'))",
    "comparison": "env.schedule(None); env.schedule(None, lingering('__eq__'))",
    "store": "env.schedule(lingering('__del__')); del env._radix_wheel",
    "cancel": "queue.cancel(queue.push(1, lingering('__del__')))",
    "reschedule": "queue.reschedule(queue.push(lingering('__del__', base=float), None), 1)",
    "clear": "queue.push(1, lingering('__del__')); queue.clear()",
    "free": "queue.push(1, lingering('__del__')); del queue",
    "time": "queue.push(lingering('__index__'), None)",
    "priority": "queue.push(1, None, lingering('__index__'))",
    "pickle": "pickle.dumps(lingering('__getstate__', base=EventQueue))",
}


@pytest.mark.parametrize("place", WORK)
def test_a_daemon_thread_may_be_running_at_exit(place: str) -> None:
    program = PROGRAM.format(work=WORK[place])
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_finalizer_may_schedule_at_exit() -> None:
    program = """
from radix_wheel.simpy import Environment

def process(env, print=print):
    try:
        yield env.timeout(5)
    finally:
        env.schedule(None, delay=1)
        print(env.peek())

env = Environment()
env.process(process(env))
env.step()
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "1\n"
