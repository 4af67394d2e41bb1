"""Times with no am or pm, and weekdays with no date, settled by when the order is sent."""

from lark import Token

from blockdesk.engine.clock import DAY, HOUR, Time, date_of
from blockdesk.engine.orders.text.numerals import EitherHalf
from blockdesk.engine.orders.text.trees import Node
from blockdesk.engine.orders.text.words import OrderTextError

_HALF_DAY = 12 * HOUR
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# How far back a time may lie. A check tells of the past, and working hours may have begun.
_LOOKS_BACK = {"check": 11 * HOUR, "hours": 3 * HOUR}
_JUST_PAST = HOUR


def settle(order: Node, now: Time | None) -> None:
    """Gives each time and weekday in the tree its full meaning."""
    for node in order.iter_subtrees():
        tokens = [child for child in node.children if isinstance(child, Token)]
        _settle_times(str(node.data), [token for token in tokens if token.type == "TIME"], now)
        if not any(token.type == "MONTH" for token in tokens):
            for token in (token for token in tokens if token.type == "WEEKDAY"):
                token.value = _nearest_date(token, now)


def _settle_times(form: str, times: list[Token], now: Time | None) -> None:
    for place, token in enumerate(times):
        if not isinstance(token.value, EitherHalf):
            continue
        if place:
            earliest = times[0].value + 1
        elif len(times) > 1 and not isinstance(times[1].value, EitherHalf):
            earliest = times[1].value - _HALF_DAY
        elif now is not None:
            earliest = now - _LOOKS_BACK.get(form, _JUST_PAST)
        else:
            raise _in_doubt(f'"{token}" could be morning or evening. Give it am or pm.', token)
        token.value = (earliest + (token.value - earliest) % _HALF_DAY) % DAY


def _nearest_date(weekday: Token, now: Time | None) -> tuple[int, int]:
    if now is None:
        raise _in_doubt(f'Give the date with "{weekday}".', weekday)
    days = (_WEEKDAYS.index(weekday.value[:3]) - date_of(now).weekday() + 3) % 7 - 3
    date = date_of(now + days * DAY)
    return date.month, date.day


def _in_doubt(message: str, token: Token) -> OrderTextError:
    return OrderTextError(message, str(token), token.start_pos or 0)
