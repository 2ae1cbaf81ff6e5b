"""Figures for a design review: what panels do to pictures, and what they can do at all."""
