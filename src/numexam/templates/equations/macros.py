"""Commands from popular packages and preambles, as the standard LaTeX that they stand for."""

_OPERATORS = """sgn sign diag tr trace rank cond span fl erf arccot arsinh arcosh artanh arcsinh arccosh
    arctanh sech csch grad"""
_IGNORED = "nonumber notag allowbreak displaybreak mathstrut strut hfill nobreak protect relax"
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True))
_LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))

# The number of arguments, and the replacement. It uses each argument at most once, so it cannot explode.
MACROS: dict[str, tuple[int, str]] = {
    **{f"\\{name}": (0, rf"\operatorname{{{name}}}") for name in _OPERATORS.split()},
    **{f"\\{name}": (0, "") for name in _IGNORED.split()},
    **{f"\\{letter * n}": (0, rf"\mathbb{{{letter}}}") for letter in "NZQRC" for n in (1, 2)},
    **{sign: (0, rf"\mathbb{{{letter}}}") for sign, letter in zip("ℕℤℚℝℂ", "NZQRC", strict=True)},
    **{sign: (0, f"^{digit}") for sign, digit in _RAISED.items()},
    **{sign: (0, f"_{digit}") for sign, digit in _LOWERED.items()},
    "’": (0, "'"),
    "–": (0, "-"),
    r"\eps": (0, r"\varepsilon"),
    r"\dd": (0, r"\,\mathrm{d}"),
    r"\argmin": (0, r"\operatorname*{arg\,min}"),
    r"\argmax": (0, r"\operatorname*{arg\,max}"),
    r"\mod": (0, r"\quad\mathrm{mod}\;"),
    r"\eqqcolon": (0, "=:"),
    r"\cr": (0, "\\\\"),
    r"\newline": (0, "\\\\"),
    r"\hdashline": (0, r"\hline"),
    r"\toprule": (0, r"\hline"),
    r"\midrule": (0, r"\hline"),
    r"\bottomrule": (0, r"\hline"),
    r"\mleft": (0, r"\left"),
    r"\mright": (0, r"\right"),
    r"\bm": (0, r"\boldsymbol"),
    r"\pmb": (0, r"\boldsymbol"),
    r"\mathscr": (0, r"\mathcal"),
    r"\mathds": (0, r"\mathbb"),
    r"\Bbb": (0, r"\mathbb"),
    r"\hphantom": (0, r"\phantom"),
    r"\abs": (1, r"\left\lvert #1\right\rvert"),
    r"\norm": (1, r"\left\lVert #1\right\rVert"),
    r"\floor": (1, r"\left\lfloor #1\right\rfloor"),
    r"\ceil": (1, r"\left\lceil #1\right\rceil"),
    r"\tag": (1, r"\qquad\text{(#1)}"),
    r"\fbox": (1, r"\boxed{\text{#1}}"),
    r"\nicefrac": (2, "{#1}/{#2}"),
    r"\sfrac": (2, "{#1}/{#2}"),
    r"\textcolor": (2, "{#2}"),
    **dict.fromkeys((r"\label", r"\color", r"\vphantom", r"\vspace"), (1, "")),
    **dict.fromkeys((r"\smash", r"\mathclap", r"\ensuremath", r"\mathnormal", r"\mathinner"), (1, "{#1}")),
}
