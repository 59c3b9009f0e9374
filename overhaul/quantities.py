"""Numbers that have a unit. A heading that names another unit can then be noticed."""

from enum import Enum
from typing import Annotated

from overhaul.input_model import Amount, Positive


class Quantity(Enum):
    """What a field is counted in. A failure rate is counted per unit of usage."""

    USAGE, MONEY, HOURS = "usage", "money", "hours"


Usage = Annotated[Amount, Quantity.USAGE]
PositiveUsage = Annotated[Positive, Quantity.USAGE]
Money = Annotated[Amount, Quantity.MONEY]
Hours = Annotated[Amount, Quantity.HOURS]
Rate = Usage
