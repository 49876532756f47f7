"""BRIDGE"""

from phasegui.core.passes.conditions import horizon_of as horizon_of  # BRIDGE
