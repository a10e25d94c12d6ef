"""A pytest plugin that runs SimPy's own suite with our class in place of its `Environment`."""

import simpy
import simpy.core

from radix_wheel.simpy import Environment

for module in (simpy, simpy.core):
    vars(module)["Environment"] = Environment
