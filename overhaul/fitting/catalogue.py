"""The laws that can be fitted, and which of them are tried when."""

from overhaul.laws.spec import LAWS
from overhaul.translation import tr, translatable

LIFE_LAWS = ("exponential", "weibull", "rayleigh", "gamma", "lognormal", "normal")
HISTORY_LAWS = ("weibull", "linear", "bathtub")
# Tried only where the plain laws fit badly. A patched element is one part throughout, so it is no mixture.
FLEXIBLE_LIFE_LAWS, FLEXIBLE_HISTORY_LAWS = ("weibull3", "mixture"), ("bathtub", "weibull3")
IRREGULAR_LAWS = ("bathtub", "weibull3", "mixture")  # Their likelihoods have kinks or several maxima.

# Each law's parameters. A problem states `weibull3` as `weibull` with a `location`.
FITTED_LAWS = {name: LAWS[name].parameters for name in (*LIFE_LAWS, *HISTORY_LAWS, "mixture")} | {
    "weibull": ("shape", "scale"),
    "weibull3": LAWS["weibull"].parameters,
}
_TITLES = {
    "weibull": translatable("Weibull"),
    "rayleigh": translatable("Rayleigh"),
    "exponential": translatable("exponential"),
    "gamma": translatable("gamma"),
    "lognormal": translatable("lognormal"),
    "normal": translatable("normal"),
    "linear": translatable("linear"),
    "bathtub": translatable("bathtub"),
    "weibull3": translatable("Weibull with a location"),
    "mixture": translatable("a mixture of two Weibull laws"),
}


def stated_name(law: str) -> str:
    return "weibull" if law == "weibull3" else law


def law_title(law: str) -> str:
    return tr(_TITLES.get(law, law))
