"""Decides by evaluation whether two expressions are equal, exactly or to within rounding."""
