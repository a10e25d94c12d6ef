"""Pickling of the attributes that a subclass adds to one of the native classes."""

from collections.abc import Mapping
from types import MemberDescriptorType


def save(instance: object) -> dict[str, object]:
    """Return what is in the instance's `__dict__` and `__slots__`."""
    slots = {
        name: getattr(instance, name)
        for owner in type(instance).__mro__
        if "__slots__" in vars(owner)
        for name, member in vars(owner).items()
        if isinstance(member, MemberDescriptorType) and hasattr(instance, name)
    }
    return {**getattr(instance, "__dict__", {}), **slots}


def restore(instance: object, attributes: Mapping[str, object]) -> None:
    """Put back what `save` returned."""
    for name, value in attributes.items():
        object.__setattr__(instance, name, value)
