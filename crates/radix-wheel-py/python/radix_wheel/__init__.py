"""A fast event queue for discrete-event simulation. For SimPy, see `radix_wheel.simpy`."""

from radix_wheel._native import EventQueue

__all__ = ["EventQueue"]
