"""The id of every kind of step, as JSON gives it: the subject, a dot, and one of its moves.

Ids are public, so add to them but never rename one. The tests hold this list against the source.
"""

_MOVES = {
    "ackermann": "formula invert polynomial powers",
    "argument": "count find zero",
    "bilinear": "circle invert line substitute",
    "block-diagram": "eliminate loop prepare ratio",
    "blocks": "complement determinants invert-complement partition pivot swap unswap",
    "c2d": (
        "assemble augment blocks constant delay exponential gain infinite-zeros integrate invert "
        "matrices modes period poles prewarp ramp rule solution states substitute transfer "
        "triangle zeros"
    ),
    "canonical": "columns invert rows transform",
    "cayley-hamilton": "zero",
    "characteristic": "expand",
    "check": "pulse signal timing",
    "circle": "place",
    "classical": "add constants particular pulse roots switch",
    "classify": "eigenvalues pattern products symmetry",
    "coefficients": "loop match solve",
    "complex": (
        "add angle divide euler evaluate log magnitude multiply parts polar power rationalise root"
    ),
    "contour": "cauchy sum",
    "convolve": "add define direct multiply sift",
    "deadbeat": "clear hidden steps",
    "definite": (
        "cases conditions leading matrix polynomial principal semidefinite signs squares sums "
        "symmetric weights"
    ),
    "derivative": "entries inverse product",
    "determinant": (
        "blocks cofactors complement dependent diagonal eliminate factor fraction-free laplace "
        "last-pivot minor minors pairs"
    ),
    "difference": "start transform",
    "divide": "powers read rounds",
    "eigen": "left minimal multiplicities normalise others polynomial radius space",
    "equation": "divide forcing prepare solve",
    "evaluate": (
        "adjugate blocks determinant inverse numbers power product rank scale simplify sum trace "
        "transpose"
    ),
    "expand": "cancel clear cover-up divide equate join polynomial setup solve split",
    "feedback": "clear formula",
    "final-value": "condition limit",
    "frequency-response": "factor magnitude phase rationalise substitute vectors",
    "frequency-specs": "bandwidth peak turning",
    "frequency": "delay positive rationalise split",
    "function": "parts values",
    "gram-schmidt": "all column normalise",
    "gramian": "back equation part",
    "hessian": "gradient second",
    "identity": (
        "counterexample entries expand factor multiply name open product schur side subtract swap "
        "transpose witness"
    ),
    "initial-value": "condition delays limit",
    "integral": "entries limits",
    "interpolation": "solve sum system",
    "inverse-laplace": "delay divide integrand part residues separate square standard table zero",
    "inverse-z": (
        "assemble binomial collect delays differentiate divide early exponential finite improper "
        "infinity integrand logarithm multiply origin piece residues samples series shift sides "
        "split sum table zero"
    ),
    "inverse": (
        "adjugate assemble blocks cayley-hamilton cofactors divide read reciprocal reduce "
        "singular zero-column"
    ),
    "jacobian": "assemble component",
    "jordan": "adjugate assemble chains conjugate eigenvector eigenvectors ranks real sibling",
    "jury": "bilinear compare conditions ends row table zero-pivot zero-row",
    "kalman": "bases controllable intersection minimal parts transform unobservable",
    "laplace": "abscissa collect delay expand impulse integral integrate sift sum table",
    "laurent": "divide expand series substitute",
    "let": "value",
    "linear-system": "classify least-norm normal null read reduce residual",
    "loop": "close contrast modified output pulse recursion samplers samples",
    "lqr": "cost minimum onward recursion stage",
    "lyapunov": "definite entries inconclusive singular solve",
    "margins": "closed-loop gain gain-crossover phase phase-crossover",
    "model": "absorb equilibrium linearise rebase solve states",
    "modes": "family join powers real",
    "modified": "late-range limit whole-period",
    "norm": "entries largest lines singular squares sum",
    "observer": "dual transpose",
    "ode": "conditions start transform",
    "parseval": "condition integrand residues sum",
    "place": "all-inputs fixed gain one-input return target wanted",
    "poles": "find",
    "power": "divide evaluate known square",
    "powers": "multiply",
    "pseudoinverse": "factor left multiply rank right square zero",
    "rank": "count drops reduce",
    "realise": "coefficients companion expand modes prepare static",
    "reduce": "rows",
    "residue": "essential infinity laurent limit partial-fractions regular split",
    "resolvent": "collect divide pencil recursion stage",
    "response": (
        "add convolve forced free gain invert modes multiply output parts realise resolvent "
        "solution theorem transform transition"
    ),
    "riccati": (
        "back boundary coordinates entries equation exists gain hamiltonian hidden-mode linear "
        "pencil poles polynomial stable-factor subspace symplectic"
    ),
    "routh": "axis frequency row shift signs table zero-pivot zero-row",
    "sampled": (
        "add assemble hold impulse integrand pair part period residues separate shift signal "
        "square standard table timing zero"
    ),
    "sequence": "real",
    "series": "powers shift sum",
    "servo": "augment gain law zeros",
    "similarity": "blocks components inverse invert jordan multiply rows substitute sum",
    "stability": "polynomial range",
    "steady-state-error": "constants error stability",
    "step-specs": "damping excess final later no-overshoot overshoot peak-time samples turn",
    "structure": (
        "decay gramian-rank gramian-sum hidden jordan losses matrix modal pbh pbh-mode rank shift "
        "split stability transform"
    ),
    "subspaces": "left null range reduce rows",
    "svd": "assemble complete gram images normalise orthogonalise values",
    "system": "cancel",
    "time": "real",
    "transfer-function": "dc-gain poles stability time-constants transform zero-pole-gain zeros",
    "transfer": "divide formula multiply numerator resolvent system-matrix",
    "transform": "expand invert poles resolvent sum",
    "update": "correct direct invert invert-middle lemma middle",
    "varying": "early particular product restore substitute",
    "z-product": "improper integrand residues sum",
    "z-transform": (
        "add advance backward-difference delay difference differentiation euler "
        "forward-difference integration late linearity one-sided pieces pulses radius sample "
        "scaling series series-derivative sum table terms"
    ),
}
RULES = frozenset(
    {"check", *(f"{subject}.{move}" for subject in _MOVES for move in _MOVES[subject].split())}
)
