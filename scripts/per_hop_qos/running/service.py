# SPDX-License-Identifier: GPL-2.0-only
"""The attributes that state a service, which are the same for every disc."""

import re

#: Those whose value is a list with commas.
LISTS = ("LossBounds", "DelayBounds", "RateBounds", "RateLimits", "DelayRatios", "LossRatios",
         "ThroughputRatios", "DscpMap")


def is_service_word(attribute: str) -> bool:
    """Whether an attribute is a guarantee, Classes, DscpMap or ClassRules."""
    return attribute in LISTS or attribute in ("Classes", "ClassRules")


def in_brackets(disc: str) -> list[str]:
    """The attributes that a disc has of its own: A and B of jobs[A=1|B=ns3::Policy[C=2]]."""
    return [found[1] for found in re.finditer(r"[\[|]\s*(\w+)\s*=", disc)
            if disc.count("[", 0, found.end()) - disc.count("]", 0, found.end()) == 1]
