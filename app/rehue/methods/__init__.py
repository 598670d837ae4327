"""One module for each method in `rehue.catalog`. A module names its class `METHOD`."""

from importlib import import_module

from rehue.methods.base import Method


def method_named(name: str) -> type[Method]:
    return import_module(f"rehue.methods.{name}").METHOD
