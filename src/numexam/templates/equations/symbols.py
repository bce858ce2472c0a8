"""The commands that maths may use. All of them are in LaTeX with amsmath and amssymb."""

from numexam.templates.equations.nodes import Atom, Role, Style

_GREEK = """alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι
    kappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ
    varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ
    Omega Ω varkappa ϰ"""
_BY_ROLE: dict[Role, str] = {
    "ord": """infty ∞ partial ∂ nabla ∇ ell ℓ hbar ℏ Re ℜ Im ℑ emptyset ∅ varnothing ∅ forall ∀ exists ∃
        neg ¬ lnot ¬ top ⊤ bot ⊥ angle ∠ triangle △ prime ′ checkmark ✓ square □ Box □ blacksquare ■
        vdots ⋮ vert | Vert ‖ | ‖ backslash \\ % % # # & & $ $ _ _ imath ı jmath ȷ bigstar ★
        nexists ∄ aleph ℵ complement ∁ wp ℘ surd √ sharp ♯ flat ♭ lozenge ◊ triangledown ▽""",
    "bin": """cdot ⋅ times × div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet ∙ oplus ⊕ ominus ⊖ otimes ⊗
        odot ⊙ oslash ⊘ cup ∪ cap ∩ setminus ∖ wedge ∧ land ∧ vee ∨ lor ∨ dagger † diamond ⋄
        boxplus ⊞ boxminus ⊟ boxtimes ⊠ intercal ⊺ ddagger ‡ uplus ⊎ sqcup ⊔ sqcap ⊓ smallsetminus ∖""",
    "rel": """le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ leqslant ⩽ geqslant ⩾ approx ≈ equiv ≡ sim ∼ simeq ≃ cong ≅
        doteq ≐ propto ∝ ll ≪ gg ≫ lesssim ≲ gtrsim ≳ lessapprox ⪅ gtrapprox ⪆ nless ≮ ngtr ≯ nleq ≰ ngeq ≱
        prec ≺ succ ≻ preceq ⪯ succeq ⪰ in ∈ notin ∉ ni ∋ subset ⊂ subseteq ⊆ supset ⊃ supseteq ⊇ perp ⟂
        parallel ∥ mid ∣ nmid ∤ to → rightarrow → leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒
        Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷
        Longrightarrow ⟹ implies ⟹ Longleftarrow ⟸ impliedby ⟸ Longleftrightarrow ⟺ iff ⟺ mapsto ↦
        longmapsto ⟼ uparrow ↑ downarrow ↓ nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖ rightsquigarrow ⇝
        leadsto ⇝ therefore ∴ triangleq ≜ asymp ≍ because ∵ subsetneq ⊊ supsetneq ⊋ nsubseteq ⊈ nsim ≁
        ncong ≇ approxeq ≊ leqq ≦ geqq ≧ lessgtr ≶ gtrless ≷ Uparrow ⇑ Downarrow ⇓ updownarrow ↕
        hookrightarrow ↪ rightrightarrows ⇉ rightleftharpoons ⇌ nrightarrow ↛ nRightarrow ⇏ models ⊨
        vdash ⊢ nparallel ∦""",
    "open": "{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖",
    "close": "} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖",
    "punct": "colon :",
    "inner": "ldots … dots … dotsc … dotso … dotsi ⋯ cdots ⋯ dotsb ⋯ dotsm ⋯ ddots ⋱",
    "op": "sum ∑ prod ∏ bigcup ⋃ bigcap ⋂ int ∫ iint ∬ iiint ∭ oint ∮ coprod ∐ bigoplus ⨁ bigotimes ⨂",
}
_FUNCTIONS = """sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp log ln lg arg deg dim
    ker hom"""
_FUNCTIONS_WITH_LIMITS = "max min lim sup inf det gcd limsup liminf Pr"


def _pairs(listing: str) -> list[tuple[str, str]]:
    words = listing.split()
    return list(zip(words[::2], words[1::2], strict=True))


def _symbols() -> dict[str, Atom]:
    atoms = {f"\\{name}": Atom(sign, "letter", tex=f"\\{name}") for name, sign in _pairs(_GREEK)}
    for role, listing in _BY_ROLE.items():
        for name, sign in _pairs(listing):
            atoms[f"\\{name}"] = Atom(sign, "symbol", role, f"\\{name}", limits=sign in "∑∏⋃⋂∐⨁⨂")
    for name in _FUNCTIONS.split():
        atoms[f"\\{name}"] = Atom(name, "name", "op", f"\\{name}")
    for name in _FUNCTIONS_WITH_LIMITS.split():
        text = name.replace("lims", "lim s").replace("limi", "lim i")
        atoms[f"\\{name}"] = Atom(text, "name", "op", f"\\{name}", limits=True)
    for atom in list(atoms.values()):
        if not atom.text.isascii():
            atoms.setdefault(atom.text, atom)  # the sign itself, typed as Unicode
    typed: dict[Role, str] = {
        "ord": "/.|@?!",
        "bin": "+-*",
        "rel": "=<>:",
        "open": "([",
        "close": ")]",
        "punct": ",;",
    }
    for role, signs in typed.items():
        for sign in signs:
            atoms[sign] = Atom({"-": "−", "*": "∗"}.get(sign, sign), "symbol", role, sign)
    degree = Atom("°", "symbol", tex=r"{}^{\circ}")
    defines = Atom("≔", "symbol", "rel", ":=")
    return atoms | {
        "−": atoms["-"],
        "·": atoms[r"\cdot"],
        "µ": atoms[r"\mu"],
        "°": degree,
        r"\degree": degree,
        r"\coloneqq": defines,
        r"\lt": atoms["<"],
        r"\gt": atoms[">"],
        r"\dots": atoms[r"\ldots"],
        r"\bmod": Atom("mod", "name", "bin", r"\bmod"),
    }


SYMBOLS = _symbols()
NEGATED = {
    "=": "≠",
    "∈": "∉",
    "≡": "≢",
    "≈": "≉",
    "<": "≮",
    ">": "≯",
    "≤": "≰",
    "≥": "≱",
    "⊂": "⊄",
    "⊆": "⊈",
    "∼": "≁",
    "→": "↛",
    "⇒": "⇏",
    "∣": "∤",
    "⊃": "⊅",
}
DELIMITERS = frozenset("()[]{}|‖⟨⟩⌊⌋⌈⌉/")
SPACES = {
    r"\,": 3 / 18,
    r"\thinspace": 3 / 18,
    r"\:": 4 / 18,
    r"\>": 4 / 18,
    r"\;": 5 / 18,
    r"\medspace": 4 / 18,
    r"\thickspace": 5 / 18,
    r"\!": -3 / 18,
    r"\negthinspace": -3 / 18,
    "\\ ": 1 / 3,
    "~": 1 / 3,
    r"\enspace": 0.5,
    r"\quad": 1.0,
    r"\qquad": 2.0,
}
ACCENTS = {
    "hat": "\u0302",
    "widehat": "\u0302",
    "tilde": "\u0303",
    "widetilde": "\u0303",
    "bar": "\u0304",
    "breve": "\u0306",
    "dot": "\u0307",
    "ddot": "\u0308",
    "check": "\u030c",
    "acute": "\u0301",
    "grave": "\u0300",
    "mathring": "\u030a",
    "dddot": "\u20db",
    "overleftarrow": "\u20d6",
    "vec": "\u20d7",
    "overrightarrow": "\u20d7",
}
DECORATIONS = frozenset(
    [*ACCENTS, "overline", "underline", "overbrace", "underbrace", "boxed", "phantom"],
)
FONTS = frozenset(
    ["mathrm", "mathbf", "mathit", "mathtt", "mathsf", "mathbb", "mathcal", "mathfrak", "boldsymbol"]
)
FONT_SWITCHES = {f"\\{name}": f"math{name}" for name in ("rm", "bf", "it", "tt", "sf", "cal")}
TEXT_FONTS = {
    "text": "",
    "textrm": "",
    "textnormal": "",
    "mbox": "",
    "hbox": "",
    "textup": "",
    "textsf": "",
    "textsc": "",
    "textbf": "textbf",
    "textit": "textit",
    "emph": "textit",
    "texttt": "texttt",
}
FRACTIONS: dict[str, Style | None] = {
    "frac": None,
    "tfrac": "text",
    "dfrac": "display",
    "cfrac": "display",
    "binom": None,
    "tbinom": "text",
    "dbinom": "display",
}
STYLES: dict[str, Style] = {
    r"\displaystyle": "display",
    r"\textstyle": "text",
    r"\scriptstyle": "script",
    r"\scriptscriptstyle": "script",
}
ROLES: dict[str, Role] = {
    "mathord": "ord",
    "mathop": "op",
    "mathbin": "bin",
    "mathrel": "rel",
    "mathopen": "open",
    "mathclose": "close",
    "mathpunct": "punct",
}
ARROWS = {"xrightarrow": "→", "xleftarrow": "←"}
BIG = ("big", "Big", "bigg", "Bigg")
BIG_EM = (1.2, 1.8, 2.4, 3.0)
MATRICES = {
    "matrix": (".", "."),
    "smallmatrix": (".", "."),
    "pmatrix": ("(", ")"),
    "bmatrix": ("[", "]"),
    "Bmatrix": (r"\{", r"\}"),
    "vmatrix": ("|", "|"),
    "Vmatrix": (r"\|", r"\|"),
}
