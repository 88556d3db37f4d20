"""Plants of a few units, for which a project can be worked out by hand."""

import capepinch as cp
from capepinch.model.flowsheet import Column, Flowsheet, Vapour
from capepinch.model.plant import Plant

STEAM_4, STEAM_10, STEAM_40, WATER, POWER = 200 / 0.85, 200 / 0.82, 200 / 0.78, 12.8, 640
"""The default prices of a kW for a year."""
INSTALLED = 800 / 550.8


def unit(name, role, start, end, duty, **traits):
    kind = "hot" if role in ("cooler", "condenser", "reactor") else "cold"
    tag = name.split()[0]
    return cp.Stream(name, start, end, duty, kind=kind, role=role, unit=tag, unit_id=tag, **traits)


def column(tag, top, bottom, duty):
    return unit(f"{tag} condenser", "condenser", top, top, duty), unit(
        f"{tag} reboiler", "reboiler", bottom, bottom, duty
    )


def analysed(*streams, vapour=Vapour(1.013, 40.65, 374), notices=(), **settings):  # noqa: B008
    """Every duty is on a utility, and each column holds the same vapour: water, by default."""
    tops = [stream for stream in streams if stream.role == "condenser"]
    flowsheet = Flowsheet(
        columns=tuple(Column(top.name, f"{top.unit} reboiler") for top in tops),
        vapours={top.name: vapour for top in tops if vapour},
    )
    return cp.analyze(Plant(streams, (), notices, flowsheet=flowsheet), **settings)


def of_kind(kind, result):
    return [project for project in (*result.projects, *result.ideas) if project.kind == kind]
