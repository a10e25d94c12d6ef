"""A pytest plugin that runs the suite of SimPy, or of a library built on it, under `install`."""

from radix_wheel.simpy import install

install()
