"""A safe life from test lives that are log-normal."""

from statistics import NormalDist

import numpy as np

from stressdoc.calc.values import Grid
from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.fatigue.sheet import REQUIRED_LIFE, SUMMARY_INPUTS, list_life
from stressdoc.solvers.items import refuse_items_as_cases
from stressdoc.solvers.sources import SAKAMOTO

_quantile = np.vectorize(NormalDist().inv_cdf, otypes=[float])


@solver(
    title="Safe life from tests",
    version=1,
    inputs=[
        Input("lives", "", "Test lives", is_list=True),
        Input("p", "", "Probability of failure"),
        Input("sigma", "", "Known standard deviation of log₁₀ of the life", "none"),
        Input("confidence", "", "Confidence in the mean", "none"),
        REQUIRED_LIFE,
        *SUMMARY_INPUTS,
    ],
    results=[
        Result("N_p", "Life at the probability of failure `p`"),
        Result("scatter", "Scatter factor: the geometric mean life over `N_p`"),
        Result("k_p", "Normal quantile for `p`"),
        Result("k_beta", "Normal quantile for the confidence"),
    ],
    assumptions=["Life is log-normal, and every specimen was tested to failure."],
    limits=["`p` up to 0.5; a confidence from 0.5 to below 1."],
    sources=[SAKAMOTO],
    example="""
        S = safe_life([182000, 240000, 205000], p=1e-3, sigma=0.14, confidence=95 %)
    """,
)
def safe_life(w: Working) -> None:
    """The life that all but a share `p` of parts reach. For riveted aluminium, the source gives
    `sigma` as 0.14 in the US and 0.154 in Japan. Without `sigma`, the sample's own is used,
    with a warning."""
    if isinstance(w.value("lives"), Grid):
        w.refuse("`lives` must be one list", "call safe_life once for each set", about="lives")
    refuse_items_as_cases(w, ("lives",), "call safe_life once for each set of tests")
    w.limit("p <= 0.5", "`p` must be at most 0.5", "it is the chance of failure: 1e-3", about="p")
    count = np.size(w.number("lives"))
    w.let("mu = mean(log10(lives))", "Mean of log₁₀ of the lives")
    if not w.given("sigma"):
        if np.ptp(w.number("lives")) == 0:
            message = "these lives have no scatter to estimate"
            w.refuse(message, "give a known `sigma`, or more tests", about="lives")
        note = "Standard deviation of the sample, divided by its size as in the source"
        w.let("sigma = sqrt(mean((log10(lives) - mu)^2))", note)
        sentence = "`sigma` comes from only {count} tests, and a small sample's is unconservative"
        w.warn("small-sample", sentence, "give a known `sigma`", about="lives", count=count)
    w.put("k_p", -_quantile(w.number("p")), "", "Normal quantile for `p`", depends=["p"])
    mean = "mu"
    if w.given("confidence"):
        message, hint = "the confidence must be from 0.5 to below 1", "write 0.95 or 95 %"
        w.limit("0.5 <= confidence < 1", message, hint, about="confidence")
        note = "Normal quantile for the confidence"
        w.put("k_beta", _quantile(w.number("confidence")), "", note, depends=["confidence"])
        w.put("n", count, "", "Number of tests", depends=["lives"])
        w.let("mu_low = mu - k_beta * sigma / sqrt(n)", "Lower bound of the mean")
        mean = "mu_low"
    w.let(f"N_p = 10^({mean} - k_p * sigma)", "Life at the probability of failure `p`")
    w.let("scatter = 10^mu / N_p", "Scatter factor: the geometric mean life over `N_p`")
    list_life(w, "N_p", "Safe life")
