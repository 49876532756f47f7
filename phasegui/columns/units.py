"""BRIDGE: import `infer_layout` from inference.py."""

from phasegui.columns.inference import infer_layout

__all__ = ["infer_layout"]
