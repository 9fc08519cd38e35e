"""The facts on fuels and carbon rules, as of December 2026. A user can override each of them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from slowsteam.settings.section import Section

Grade = Annotated[
    Literal["hfo", "lfo", "mgo"], BeforeValidator(lambda name: name.strip().lower() if isinstance(name, str) else name)
]


class Fuel(Section):
    """What a tonne of one grade emits."""

    co2_t_per_t: float = Field(ge=0)
    """Tonnes of CO2, as reported and as the CII counts them."""
    ets_co2e_t_per_t: float = Field(ge=0)
    """Tonnes of CO2e that need an EU ETS allowance."""
    energy_mj_per_kg: float = Field(gt=0)
    """Lower calorific value, for FuelEU."""
    intensity_g_per_mj: float = Field(gt=0)
    """CO2e from well to wake, for FuelEU."""


_GRADES = {
    "hfo": Fuel(co2_t_per_t=3.114, ets_co2e_t_per_t=3.163, energy_mj_per_kg=40.5, intensity_g_per_mj=91.74),
    "lfo": Fuel(co2_t_per_t=3.151, ets_co2e_t_per_t=3.200, energy_mj_per_kg=41.0, intensity_g_per_mj=91.39),
    "mgo": Fuel(co2_t_per_t=3.206, ets_co2e_t_per_t=3.255, energy_mj_per_kg=42.7, intensity_g_per_mj=90.77),
}
_CII_REDUCTION_PERCENT = {2026: 11.0, 2027: 13.625, 2028: 16.25, 2029: 18.875, 2030: 21.5}
_FUELEU_REFERENCE_MJ_PER_T = 41_000


class FuelSettings(Section):
    """Which fuels are burnt, what they emit, and the carbon rules."""

    main_grade: Grade = "hfo"
    """Grade of the main fuel. VLSFO counts as `hfo` or `lfo`, by its ISO 8217 grade."""
    eca_grade: Grade = "mgo"
    """Grade burnt in emission control areas."""
    eca_premium_usd_per_t: float = Field(default=200, ge=0)
    """What that grade costs above the bunker price, where a scenario gives no `eca_usd_per_t`."""
    usd_per_eur: float | None = Field(default=None, gt=0)
    """Needed where a scenario charges FuelEU's penalty, which is set in euros."""
    fueleu_limit_g_per_mj: float = Field(default=89.3368, gt=0)
    """FuelEU's limit on intensity. The default holds from 2025 to 2029."""
    fueleu_penalty_eur_per_t: float = Field(default=2400, ge=0)
    """FuelEU's penalty for each tonne of VLSFO equivalent in deficit."""
    cii_year: int | None = Field(default=None, ge=2019, le=2100)
    """The year that CII ratings are given for. Default: the year of the run."""
    cii_reduction_percent: float | None = Field(default=None, ge=0, lt=100)
    """How far that year's required CII lies below the reference line. Default: the IMO's figure, for 2026 to 2030."""
    cii_reference: tuple[float, float] = (1984.0, 0.489)
    """a and c of the reference line for container ships, a × DWT^-c."""
    cii_boundaries: tuple[float, float, float, float] = (0.83, 0.94, 1.07, 1.19)
    """Attained over required CII at which the rating turns to B, C, D and E."""
    hfo: Fuel = _GRADES["hfo"]
    """Heavy fuel oil."""
    lfo: Fuel = _GRADES["lfo"]
    """Light fuel oil."""
    mgo: Fuel = _GRADES["mgo"]
    """Marine gas oil."""

    @model_validator(mode="before")
    @classmethod
    def _keep_facts_not_overridden(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        overridden = [name for name in _GRADES if isinstance(given.get(name), dict)]
        return given | {name: _GRADES[name].model_dump() | given[name] for name in overridden}

    @model_validator(mode="after")
    def _boundaries_rise(self) -> Self:
        if list(self.cii_boundaries) != sorted(self.cii_boundaries):
            raise ValueError("cii_boundaries must rise from the first to the last")
        return self

    def burnt(self, in_eca: bool) -> Fuel:
        fuel: Fuel = getattr(self, self.eca_grade if in_eca else self.main_grade)
        return fuel

    def fueleu_penalty_eur(self, fuel: Fuel) -> float:
        """The penalty for burning a tonne in full scope."""
        deficit_g = max(fuel.intensity_g_per_mj - self.fueleu_limit_g_per_mj, 0) * fuel.energy_mj_per_kg * 1000
        return deficit_g / (fuel.intensity_g_per_mj * _FUELEU_REFERENCE_MJ_PER_T) * self.fueleu_penalty_eur_per_t

    def required_cii(self, dwt_t: float, year: int) -> float | None:
        """Grams of CO2 for a tonne of deadweight and a mile. None for a year whose reduction is not known."""
        reduction = self.cii_reduction_percent
        if reduction is None:
            reduction = _CII_REDUCTION_PERCENT.get(year)
        a, c = self.cii_reference
        return None if reduction is None else float(a * dwt_t**-c * (1 - reduction / 100))

    def cii_rating(self, attained_over_required: float) -> str:
        return "ABCDE"[sum(attained_over_required >= boundary for boundary in self.cii_boundaries)]
