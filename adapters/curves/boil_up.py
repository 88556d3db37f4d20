"""The feed of a reboiler or a partial condenser: its product, and the phase that returns to the column."""

from collections.abc import Callable

from .flash import FlashError


def returned_share(heat: float, taken: Callable[[float], float]) -> float:
    """The boil-up or the reflux, as a share of the feed's moles.

    `heat` is the duty for each mole of product. `taken` gives, for a share, that for each mole of feed.

    >>> round(returned_share(90, lambda share: 30 * share), 3)
    0.75
    """
    ratio = 1.0
    for _ in range(8):
        share = ratio / (1 + ratio)
        if not (made := taken(share) * (1 + ratio)) > 0:
            raise FlashError("the model gives its fluid no latent heat")
        ratio = min(max(ratio * heat / made, 1e-3), 1e3)
        if abs(ratio / (1 + ratio) - share) < 2e-3:
            break
    return share
