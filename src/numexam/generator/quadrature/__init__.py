"""The kinds of the topic quadrature."""
