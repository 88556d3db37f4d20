"""The next exchanger: the matches that the remaining problem allows, and how much we like each.

Every match starts from the cold ends of two pieces, or from their hot ends. The piece that leaves the
exchanger there is the *served* one, as it has to reach that temperature; the other is its *partner*.
A match that finishes one piece and leaves the other in one part is a tick-off (Linnhoff and Hindmarsh):
a network of such matches has the fewest units. Any other has an *excess*, the units that it will add.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...targeting.cascade import Array
from .pieces import Flags, Move, Numbers, Piece, match
from .remaining import Remaining, ceiling

MOST_CELLS = 200_000
"""Pairs times levels that one step looks at."""

EXCESS, WASTE, SPLIT = 6.0, 3.0, 0.3
"""What these take off the merit of a match. Trial on published problems set them."""
CROWDING = 1.5
"""How much dearer slack gets with each piece beyond ten, since all of them have to share it."""
NEW_PINCH = 0.5
"""The excess of a match that uses up the slack somewhere."""
SPLIT_TRIAL_RATE = 0.1
"""How often splits are looked at although a plain tick-off exists."""


class Choice(NamedTuple):
    excess: float
    merit: float
    move: Move
    sources: tuple[int, ...]
    """The piece from which each of the move's claims is taken."""


class Pairs(NamedTuple):
    """Candidates, as columns. Heat is counted from the end where the match starts."""

    served: Numbers
    partner: Numbers
    top: Flags
    needs: Array
    offers: Array

    def where(self, chosen: Flags | Numbers) -> "Pairs":
        return Pairs(*(column[chosen] for column in self))  # type: ignore[arg-type]


def choose(rest: Remaining, rng: np.random.Generator, randomness: float) -> Choice | None:
    """The best match, give or take `randomness`. None if there is none at all."""
    pairs = _pairs(rest, rng)
    if not len(pairs.top):
        return None
    best = _best(rest, pairs, _plain_shares(rest, pairs), rng, randomness)
    if best and best.excess <= 0 and rng.random() > SPLIT_TRIAL_RATE:
        return best
    ratios = np.where(pairs.needs > rest.problem.rounding, pairs.needs, 0) / np.maximum(pairs.offers, 1e-200)
    others = [
        _best(rest, pairs, _matched_shares(rest, pairs, ratios), rng, randomness),
        *_splits(rest, rng, randomness),
    ]
    return max(filter(None, [best, *others]), key=lambda choice: choice.merit, default=None)


def _pairs(rest: Remaining, rng: np.random.Generator) -> Pairs:
    """Every pair, from both ends; in a large problem, those of the pieces that are hardest to serve."""
    hot, cold = np.nonzero(rest.problem.allowed[rest.stream[:, None], rest.stream])
    most = max(MOST_CELLS // len(rest.levels), 50)
    if len(hot) > most:
        urgency = rest.below @ _tightness(rest) / rest.duty * rng.uniform(1, 1.5, len(rest.duty))
        twins = np.abs(rest.duty[hot] - rest.duty[cold]) <= rest.problem.negligible
        rank = np.where(twins, np.inf, np.maximum(urgency[hot], urgency[cold]))
        chosen = np.argsort(-rank, kind="stable")[:most]
        hot, cold = hot[chosen], cold[chosen]
    needs = np.concatenate((rest.below[hot], rest.above[cold]))
    offers = np.concatenate((rest.below[cold], rest.above[hot]))
    top = np.arange(len(needs)) >= len(hot)
    return Pairs(np.concatenate((hot, cold)), np.concatenate((cold, hot)), top, needs, offers)


def _tightness(rest: Remaining) -> Array:
    """Weights that turn a row of heat into Σ ΔQ / slack: heat is urgent where there is little room."""
    room = rest.slack[1:] + rest.slack[:-1]
    weights = np.zeros(len(room) + 2)
    weights[1:-1] = 1 / (room + 0.01 * room.max() + rest.problem.rounding)
    result: Array = weights[:-1] - weights[1:]
    return result


def _plain_shares(rest: Remaining, pairs: Pairs) -> tuple[Numbers, Array]:
    """Both pieces unsplit; or a branch of the larger, just wide enough to finish the smaller."""
    count = len(pairs.top)
    ratio = rest.duty[pairs.served[: count // 2]] / rest.duty[pairs.partner[: count // 2]]
    return np.arange(count + count // 2) % count, np.concatenate((np.ones(count), ratio))


def _matched_shares(rest: Remaining, pairs: Pairs, ratios: Array) -> tuple[Numbers, Array]:
    """Splits that meet the CP rule with nothing to spare: until one piece ends, or only at the start."""
    rounding = rest.problem.rounding
    going = (pairs.needs < rest.duty[pairs.served, None] - rounding) & (
        pairs.offers < rest.duty[pairs.partner, None] - rounding
    )
    reached = going.copy()
    reached[:, 1:] |= going[:, :-1]
    reached[:, :-1] |= going[:, 1:]
    first = np.where(pairs.needs > rounding, pairs.needs, np.inf).argmin(axis=1)
    ratio = np.concatenate(((ratios * reached).max(axis=1), ratios[np.arange(len(first)), first]))
    usable = np.flatnonzero((ratio > 1e-7) & (ratio < 1e7))
    return usable % len(first), ratio[usable]


def _best(
    rest: Remaining, pairs: Pairs, shares: tuple[Numbers, Array], rng: np.random.Generator, randomness: float
) -> Choice | None:
    """Load each candidate in full. A ratio below 1 splits the partner, one above 1 the served piece."""
    (served, partner, top, needs, offers), ratio = pairs.where(shares[0]), shares[1]
    rounding, negligible = rest.problem.rounding, rest.problem.negligible
    served_share, partner_share = np.minimum(1 / ratio, 1), np.minimum(ratio, 1)
    needs, offers = needs * served_share[:, None], offers * partner_share[:, None]
    limits = ceiling(np.concatenate((needs, offers)), np.concatenate((offers, needs + rest.slack)), rounding)
    by_approach, by_slack = limits.reshape(2, -1)
    wanted, offered = rest.duty[served] * served_share, rest.duty[partner] * partner_share
    most = np.minimum(np.minimum(wanted, offered), by_approach)
    pinching = by_slack < most - negligible
    duty = np.where(pinching, by_slack, most)
    if not (duty > 10 * negligible).any():
        return None
    split = np.abs(ratio - 1) > 1e-9
    excess = (
        (duty < wanted - negligible) * 1.0 + (duty < offered - negligible) + split + NEW_PINCH * pinching - 1
    )
    given, taken = np.minimum(needs, duty[:, None]), np.minimum(offers, duty[:, None])
    merit = _merit(rest, given, taken, excess, rng, randomness) - SPLIT * split
    n = int(np.where(duty > 10 * negligible, merit, -np.inf).argmax())
    sides = [(int(served[n]), float(served_share[n])), (int(partner[n]), float(partner_share[n]))]
    sides = sides[::-1] if top[n] else sides
    hot, cold = (
        rest.problem.rounded_out(rest.pieces[i].end(float(duty[n]), bool(top[n]), share), rest.pieces[i])
        for i, share in sides
    )
    return Choice(float(excess[n]), float(merit[n]), match(hot, cold), tuple(i for i, _ in sides))


def _merit(
    rest: Remaining, given: Array, taken: Array, excess: Array, rng: np.random.Generator, randomness: float
) -> Array:
    """Few units first; then heat that is hard to place, for little of the slack that the others need."""
    urgency = np.abs((given + taken) @ _tightness(rest))
    waste = ((taken - given) / (rest.slack + rest.problem.negligible)).mean(axis=1)
    waste *= 1 + CROWDING * max(len(rest.duty) - 10, 0)
    result: Array = (
        np.log(urgency + 1e-200) - WASTE * waste - EXCESS * excess + randomness * rng.gumbel(size=len(excess))
    )
    return result


def _splits(rest: Remaining, rng: np.random.Generator, randomness: float) -> Iterator[Choice]:
    """Split a partner at its inlet, so that each branch finishes one served piece, and mix them again."""
    problem = rest.problem
    partners = np.flatnonzero(~problem.flat[rest.stream])
    for partner in partners[np.argsort(-rest.duty[partners], kind="stable")[:6]].tolist():
        top, stream = bool(rest.hot[partner]), rest.stream[partner]
        allowed = problem.allowed[stream, rest.stream] if top else problem.allowed[rest.stream, stream]
        served = np.flatnonzero(allowed & (rest.duty < rest.duty[partner]))
        if len(served) < 2:
            continue
        heat = rest.above if top else rest.below
        branch = rest.duty[partner] - rest.onward[partner] if top else rest.onward[partner]
        needs = heat[served]
        least = (np.where(needs > problem.rounding, needs, 0) / np.maximum(branch, 1e-200)).max(axis=1)
        order = np.argsort(-(needs > problem.rounding).sum(axis=1) + 2 * rng.random(len(served)))
        members, flow, load = [], 0.0, 0.0
        for n, share, duty in zip(
            order, least[order].tolist(), rest.duty[served[order]].tolist(), strict=True
        ):
            if flow + share <= 1 + 1e-12 and load + duty <= rest.duty[partner] + problem.rounding:
                members.append(n)
                flow, load = flow + share, load + duty
        if len(members) < 2:
            continue
        given, loads = needs[members].cumsum(axis=0), rest.duty[served[members]].cumsum()
        fits = ceiling(heat[partner][None], given + rest.slack, problem.rounding) >= loads - problem.rounding
        if fits[1:].any():
            last = int(fits[1:].argmax()) + 1
            chosen, load = members[: last + 1], float(loads[last])
            excess = np.array([-1.0 * (load >= rest.duty[partner] - problem.negligible)])
            merit = _merit(
                rest, given[last][None], np.minimum(heat[partner], load)[None], excess, rng, randomness
            )
            pieces = [rest.pieces[n] for n in served[chosen]]
            move = _split(rest.pieces[partner], top, pieces, least[chosen] / least[chosen].sum())
            move = move._replace(claims=(problem.rounded_out(move.claims[0], rest.pieces[partner]), *pieces))
            yield Choice(float(excess[0]), float(merit[0]) - SPLIT, move, (partner, *served[chosen].tolist()))


def _split(partner: Piece, top: bool, served: list[Piece], shares: Array) -> Move:
    branches = [
        partner.end(piece.duty, top, share) for piece, share in zip(served, shares.tolist(), strict=True)
    ]
    matches = zip(branches, served, strict=True) if top else zip(served, branches, strict=True)
    return Move(tuple(matches), (partner.end(sum(piece.duty for piece in served), top), *served))
