"""The product's settings, with the two baselines' routes added."""

from slewlog.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.scale.baselines"
