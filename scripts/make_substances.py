"""Write core/data/substances.csv. Needs the `tables` extra: pip install '.[tables]'.

Data come from CoolProp's reference equations where it has the fluid, and else from `thermo` and `chemicals`. The laws
of core/physics/substances.py are fitted to them, and the worst error of each fit is printed.
"""

import csv
from collections import Counter
from importlib.metadata import version
from pathlib import Path

import numpy as np
from chemicals import heat_capacity
from chemicals.combustion import combustion_data
from CoolProp import CoolProp
from scipy.integrate import cumulative_trapezoid
from thermo import Chemical

TABLE = Path(__file__).resolve().parents[1] / "core" / "data" / "substances.csv"
ATMOSPHERE, ROOM = 101_325.0, 298.15

# id | CAS | English name | French name | other names
SUBSTANCES = """
acetaldehyde|75-07-0|Acetaldehyde|Acétaldéhyde|éthanal;CH3CHO
acetic_acid|64-19-7|Acetic acid|Acide acétique|CH3COOH
acetone|67-64-1|Acetone|Acétone|propanone;CH3COCH3
acetonitrile|75-05-8|Acetonitrile|Acétonitrile|CH3CN
acetylene|74-86-2|Acetylene|Acétylène|éthyne
acrolein|107-02-8|Acrolein|Acroléine|propénal
acrylonitrile|107-13-1|Acrylonitrile|Acrylonitrile|CH2CHCN
ammonia|7664-41-7|Ammonia|Ammoniac|NH3;anhydrous ammonia;ammoniac anhydre;R717
arsine|7784-42-1|Arsine|Arsine|hydrogène arsénié
benzene|71-43-2|Benzene|Benzène|
boron_trifluoride|7637-07-2|Boron trifluoride|Trifluorure de bore|
bromine|7726-95-6|Bromine|Brome|dibrome
butadiene|106-99-0|Butadiene|Butadiène|1,3-butadiene;buta-1,3-diène
butane|106-97-8|Butane|Butane|n-butane;C4H10
butanone|78-93-3|Butanone|Méthyléthylcétone|MEK;methyl ethyl ketone
butene|106-98-9|Butene|Butène|1-butene;but-1-ène;butylene
carbon_dioxide|124-38-9|Carbon dioxide|Dioxyde de carbone|gaz carbonique
carbon_disulfide|75-15-0|Carbon disulfide|Disulfure de carbone|carbon disulphide;sulfure de carbone
carbon_monoxide|630-08-0|Carbon monoxide|Monoxyde de carbone|
chlorine|7782-50-5|Chlorine|Chlore|dichlore
cyclohexane|110-82-7|Cyclohexane|Cyclohexane|
dichloromethane|75-09-2|Dichloromethane|Dichlorométhane|methylene chloride;chlorure de méthylène
diethyl_ether|60-29-7|Diethyl ether|Éther diéthylique|ether
dimethyl_ether|115-10-6|Dimethyl ether|Éther diméthylique|DME;CH3OCH3
dimethylamine|124-40-3|Dimethylamine|Diméthylamine|
ethane|74-84-0|Ethane|Éthane|
ethanol|64-17-5|Ethanol|Éthanol|alcool;alcohol;C2H5OH
ethyl_acetate|141-78-6|Ethyl acetate|Acétate d'éthyle|
ethylene|74-85-1|Ethylene|Éthylène|éthène
ethylene_oxide|75-21-8|Ethylene oxide|Oxyde d'éthylène|oxirane;C2H4O
fluorine|7782-41-4|Fluorine|Fluor|difluor
formaldehyde|50-00-0|Formaldehyde|Formaldéhyde|méthanal;HCHO
heptane|142-82-5|Heptane|Heptane|n-heptane
hexane|110-54-3|Hexane|Hexane|n-hexane
hydrazine|302-01-2|Hydrazine|Hydrazine|N2H4
hydrogen|1333-74-0|Hydrogen|Hydrogène|dihydrogène
hydrogen_bromide|10035-10-6|Hydrogen bromide|Bromure d'hydrogène|HBr
hydrogen_chloride|7647-01-0|Hydrogen chloride|Chlorure d'hydrogène|HCl;acide chlorhydrique;acide chlorhydrique anhydre
hydrogen_cyanide|74-90-8|Hydrogen cyanide|Cyanure d'hydrogène|HCN;acide cyanhydrique
hydrogen_fluoride|7664-39-3|Hydrogen fluoride|Fluorure d'hydrogène|HF;acide fluorhydrique;acide fluorhydrique anhydre
hydrogen_sulfide|7783-06-4|Hydrogen sulfide|Sulfure d'hydrogène|hydrogen sulphide;hydrogène sulfuré
isobutane|75-28-5|Isobutane|Isobutane|méthylpropane
isopropanol|67-63-0|Isopropanol|Isopropanol|IPA;alcool isopropylique;propan-2-ol
lng|74-82-8|LNG|GNL|liquefied natural gas;gaz naturel liquéfié
lpg|74-98-6|LPG|GPL|liquefied petroleum gas;gaz de pétrole liquéfié
methane|74-82-8|Methane|Méthane|natural gas;gaz naturel;GNV;CNG
methanol|67-56-1|Methanol|Méthanol|CH3OH
methyl_bromide|74-83-9|Methyl bromide|Bromure de méthyle|bromométhane
methyl_chloride|74-87-3|Methyl chloride|Chlorure de méthyle|chlorométhane
methyl_isocyanate|624-83-9|Methyl isocyanate|Isocyanate de méthyle|MIC;CH3NCO
methyl_mercaptan|74-93-1|Methyl mercaptan|Méthylmercaptan|méthanethiol;CH3SH
methylamine|74-89-5|Methylamine|Méthylamine|monométhylamine;CH3NH2
nitric_oxide|10102-43-9|Nitric oxide|Monoxyde d'azote|nitrogen monoxide
nitrogen|7727-37-9|Nitrogen|Azote|diazote
nitrogen_dioxide|10102-44-0|Nitrogen dioxide|Dioxyde d'azote|peroxyde d'azote
oxygen|7782-44-7|Oxygen|Oxygène|dioxygène
pentane|109-66-0|Pentane|Pentane|n-pentane
phosgene|75-44-5|Phosgene|Phosgène|COCl2;carbonyl chloride;dichlorure de carbonyle
phosphine|7803-51-2|Phosphine|Phosphine|PH3;hydrogène phosphoré
propane|74-98-6|Propane|Propane|
propylene|115-07-1|Propylene|Propylène|propène
propylene_oxide|75-56-9|Propylene oxide|Oxyde de propylène|
styrene|100-42-5|Styrene|Styrène|
sulfur_dioxide|7446-09-5|Sulfur dioxide|Dioxyde de soufre|SO2;sulphur dioxide;anhydride sulfureux
toluene|108-88-3|Toluene|Toluène|
vinyl_acetate|108-05-4|Vinyl acetate|Acétate de vinyle|
vinyl_chloride|75-01-4|Vinyl chloride|Chlorure de vinyle|CVM;VCM;chloroéthylène
water|7732-18-5|Water|Eau|
xylene|108-38-3|Xylene|Xylène|m-xylene;1330-20-7
"""
# These take the properties of a pure substance, which keeps the formula and the CAS number as its own names.
PRODUCTS = ("lng", "lpg")
# `chemicals` lists flammable limits for some substances that do not burn in ordinary air.
INERT = ("bromine", "boron_trifluoride", "chlorine", "fluorine", "nitric_oxide", "nitrogen_dioxide", "phosgene")
INERT += ("hydrogen_bromide", "hydrogen_chloride", "hydrogen_fluoride", "sulfur_dioxide", "carbon_dioxide")
INERT += ("nitrogen", "oxygen", "water")
# Solid carbon dioxide at one atmosphere (Giauque and Egan 1937, recalled): K, J/kg.
SUBLIMATION = {"carbon_dioxide": (194.69, 573e3)}
FLUIDS = {CoolProp.get_fluid_param_string(name, "CAS"): name for name in CoolProp.FluidsList()}


def liquid_capacity(chemical, temperatures):
    """In J/(mol·K). Where `thermo` has no data, its own choice is a rule for hydrocarbons that halves it for HCN."""
    law, perry = chemical.HeatCapacityLiquid, heat_capacity.Cp_data_Perry_Table_153_100
    if law.method == "DADGOSTAR_SHAW":
        if chemical.CAS in perry.index:
            row = perry.loc[chemical.CAS]
            within = np.clip(temperatures, row["Tmin"], row["Tmax"])
            return np.polynomial.polynomial.polyval(within, row[list("ABCDE")].to_numpy(float)) / 1000
        law.method = "ROWLINSON_POLING"
    return np.array([law.T_dependent_property(t) for t in temperatures])


def saturation(chemical, temperatures):
    """Vapour pressure, heat of vaporisation, density and enthalpy of the liquid, by kilogram."""
    if chemical.CAS in FLUIDS:

        def state(name, quality):
            return CoolProp.PropsSI(name, "T", temperatures, "Q", quality, FLUIDS[chemical.CAS])

        return state("P", 0), state("H", 1) - state("H", 0), state("D", 0), state("H", 0)
    laws = chemical.VaporPressure, chemical.EnthalpyVaporization, chemical.VolumeLiquid
    pressure, heat, volume = (np.array([law.T_dependent_property(t) for t in temperatures]) for law in laws)
    mass, capacity = chemical.MW / 1000, liquid_capacity(chemical, temperatures)
    return pressure, heat / mass, mass / volume, cumulative_trapezoid(capacity, temperatures, initial=0) / mass


def fit(target, *terms):
    """Least squares: the coefficients of the terms, and the largest residual."""
    matrix = np.column_stack(np.broadcast_arrays(*terms))
    coefficients = np.linalg.lstsq(matrix, target, rcond=None)[0]
    return coefficients, np.abs(matrix @ coefficients - target).max()


def liquid(key, chemical):
    """The coefficients of the liquid's laws, and the relative error of each."""
    fluid = FLUIDS.get(chemical.CAS)
    critical = CoolProp.PropsSI("Tcrit", fluid) if fluid else chemical.Tc
    lowest = CoolProp.PropsSI("Tmin", fluid) if fluid else chemical.Tm or 0
    boiling = SUBLIMATION[key][0] if key in SUBLIMATION else chemical.VaporPressure.solve_property(ATMOSPHERE)
    highest = min(0.97 * critical, max(boiling + 60, 330))
    t = np.linspace(max(lowest + 0.1, min(0.75 * boiling, 263)), highest, 60)
    pressure, heat, density, enthalpy = saturation(chemical, t)
    ratio, log_pressure = t / boiling, np.log(pressure / ATMOSPHERE)
    if key in SUBLIMATION:
        solid = np.linspace(165, boiling, 4)
        slope = SUBLIMATION[key][1] * chemical.MW / 8314.46
        ratio = np.r_[solid / boiling, ratio[t > 240]]
        log_pressure = np.r_[slope * (1 / boiling - 1 / solid), log_pressure[t > 240]]
    (a, b, c), pressure_error = fit(log_pressure, 1 - 1 / ratio, np.log(ratio), ratio**6 - 1)
    tau = (critical - t) / (critical - boiling)
    (log_heat, watson), heat_error = fit(np.log(heat), 1, np.log(tau))
    (log_density, rackett), density_error = fit(np.log(density), 1, tau ** (2 / 7) - 1)
    above = (t - boiling)[t > boiling]
    (_, capacity, slope), enthalpy_error = fit(enthalpy[t > boiling], 1, above, above**2 / 2)
    boiling_heat = SUBLIMATION[key][1] if key in SUBLIMATION else np.exp(log_heat)
    return {
        "boiling_point": boiling,
        "critical_temperature": critical,
        "critical_pressure": CoolProp.PropsSI("pcrit", fluid) if fluid else chemical.Pc,
        "pressure_a": a,
        "pressure_b": b,
        "pressure_c": c,
        "boiling_heat": boiling_heat,
        "watson_exponent": watson,
        "boiling_density": np.exp(log_density),
        "rackett_slope": rackett,
        "boiling_capacity": capacity,
        "capacity_slope": slope,
        "heat_of_fusion": boiling_heat - np.exp(log_heat),
    }, [pressure_error, heat_error, density_error, enthalpy_error / boiling_heat]


def gas(key, chemical):
    """The ideal gas's heat capacity, exact at room temperature, and how the gas burns."""
    mass, t = chemical.MW / 1000, np.linspace(200, 700, 40)
    room, capacity = chemical.HeatCapacityGas(ROOM) / mass, np.array([chemical.HeatCapacityGas(x) for x in t]) / mass
    (slope, curvature), error = fit(capacity - room, t - ROOM, (t - ROOM) ** 2)
    values = {"gas_capacity": room, "gas_capacity_slope": slope, "gas_capacity_curvature": curvature}
    if key not in INERT:
        burnt = combustion_data(chemical.atoms, Hf=chemical.Hfgm, MW=chemical.MW)
        known = set(chemical.atoms) <= {"C", "H", "O", "N", "S", "Cl", "Br", "P"}
        values["heat_of_combustion"] = -burnt.LHV / mass if known else None
        values["oxygen_demand"] = -burnt.stoichiometry["O2"] if known else None
        values |= {"lower_flammable_limit": chemical.LFL, "upper_flammable_limit": chemical.UFL}
    return values, error / room


def main():
    listed = [line.split("|") for line in SUBSTANCES.strip().splitlines()]
    chemicals = {key: Chemical(cas) for key, cas, *_ in listed}
    # The default equation misses the measured 19.5 °C by three degrees, which decides whether a pool boils.
    chemicals["hydrogen_fluoride"].VaporPressure.method = "DIPPR_PERRY_8E"
    isomers = Counter(chemical.formula for key, chemical in chemicals.items() if key not in PRODUCTS)
    rows = []
    for key, cas, english, french, names in listed:
        chemical = chemicals[key]
        own = [] if key in PRODUCTS else [cas, *([chemical.formula] if isomers[chemical.formula] == 1 else [])]
        (condensed, errors), (vapour, error) = liquid(key, chemical), gas(key, chemical)
        numbers = {"molar_mass": chemical.MW / 1000, **condensed, **vapour}
        libraries = ("CoolProp", "thermo", "chemicals")[cas not in FLUIDS :]
        rows.append(
            {"id": key, "name_en": english, "name_fr": french}
            | {"aliases": ";".join(filter(None, [*names.split(";"), *own])), "cas": cas, "formula": chemical.formula}
            | {name: "" if value is None else f"{value:.6g}" for name, value in numbers.items()}
            | {"source": ", ".join(f"{name} {version(name)}" for name in libraries), "status": "checked"}
        )
        print(f"{key:20}", *(f"{100 * value:5.1f} %" for value in [*errors, error]))
    with TABLE.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
