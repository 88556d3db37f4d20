"""The installed cost of compressors, pumps and boilers. The factors of installation are assumed."""

from .equipment_cost import tabulated

COMPRESSORS = (
    tabulated("centrifugal compressor", 580_000, 20_000, 0.6, (75, 30_000), "kW", 2.5),
    tabulated("reciprocating compressor", 260_000, 2700, 0.75, (93, 16_800), "kW", 2.5),
)
PUMP = tabulated("centrifugal pump", 8000, 240, 0.9, (0.2, 126), "l/s", 4.0)
BOILER = tabulated("packaged boiler", 124_000, 10, 1.0, (5000, 200_000), "kg/h", 2.0)
