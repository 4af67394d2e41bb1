"""The grammar of train orders.

Each pattern is matched against one whole word in small letters. The declared tokens come from
`scanning`, which also passes over idle words ("will", "is", "the", "from"), so none is written here.
"""

from functools import cache

from lark import Lark

GRAMMAR = r"""
%declare STATION NUMBER ORDINAL TIME MILES DIRECTION MONTH
%declare _END   // a clause ends; takes up any "and" before the next
%declare _GAP   // nothing at all, within a sentence
%declare _COMMA // a comma, or a gap that cannot be the middle of a number

order: ((_clause | annul_part) _END)+
one_train: _train

_clause: said_of | annul_schedule | annul_order | hold | release | single_track | check | station_open
    | order_to
said_of: proviso? (subject _TO?)? _predicate
proviso: "after" TIME | "after" trains /arrives?|arrived/ (_AT STATION)?
    | (/on|upon|after/) "arrival" trains (_AT STATION)?
_predicate: meet | meet_each_other | take_siding | hold_main | overtake | run_ahead | right_over
    | against_current | run_late | wait | run_as | signals_for | run_extra | work | not_protecting
    | protects | clears | right_over_all | permissive | pass_signal | may_go | slow | gets_order
    | take_down | withdrawn | returning

// Trains
subject: _train ((_GAP _train)* _AND _train)*
trains: _train ((_GAP _train)* (_AND | _COMMA) _train)*
_train: regular | sections | extra | work_extra | engine | bare
regular: _KIND? (_TRAIN _NO? | _NO) NUMBER hauled_by?
sections: ORDINAL (_AND? ORDINAL)* _SECTION? _TRAIN? _NO? NUMBER hauled_by?
extra: _KIND? _EXTRA (_ENG | _NO)? (NUMBER DIRECTION? | DIRECTION _ENG? NUMBER) hauled_by?
work_extra: _WORK (_EXTRA | _TRAIN) (_ENG | _NO)? NUMBER
engine: _ENG _NO? NUMBER
bare: NUMBER DIRECTION? hauled_by?
hauled_by: "with"? (_ENGINE _NO? (NUMBER | "unknown") | _ENGINES NUMBER _AND NUMBER "coupled"?)

// Places and times
limits: STATION _TO STATION | "between" STATION _AND STATION
reach: STATION | _TO STATION
instead: "instead" (_MEET? _AT)? STATION | "instead" _TO STATION | "instead" limits
hours: "between" TIME _AND TIME | TIME (_UNTIL | _TO) TIME
date: "on"? (WEEKDAY? _day_of_month _YEAR? | WEEKDAY | "today" | "this" "date")
_day_of_month: MONTH (NUMBER | ORDINAL) | (NUMBER | ORDINAL) MONTH
_all_trains: "all" _TRAIN

// Forms A, B and P
meet: _MEET meeting (_AGAIN? meeting)*
meeting: trains _AT STATION instead?
meet_each_other: _MEET _AT STATION instead?
take_siding: _TAKE _siding (_AT STATION)? ("for" trains)?
_siding: _SIDING | /side|passing/ (_TRACK | _SIDING)
gets_order: /gets?|receives?/ /this|these/ _ORDER? (_AT STATION)?
order_to: /this|these/ _ORDER? _TO trains _AT STATION
hold_main: _HOLD "main" (_TRACK | "line")? (_AT STATION)?
overtake: (_PASS | _RUN /by|around/) meeting (_AGAIN? meeting)*
run_ahead: _RUN "ahead" stretch (_AGAIN? "ahead"? stretch)*
stretch: trains ((limits | reach) instead?)?

// Forms C, D-R and D-S
_right: _HAVING? _RIGHT (_TO? (_TRACK | "way"))? _OVER
right_over: _right stretch (_AGAIN? _OVER? stretch)*
against_current: _right "all"? "opposing" _TRAIN "on" _track limits
single_track: _track "used" "single" _TRACK limits
_track: DIRECTION ("main" _TRACK? | _TRACK)

// Form E
run_late: _RUN lateness (_AGAIN? lateness)*
lateness: (hours_late (_AND? minutes_late)? | minutes_late | half_hour) _late limits?
_late: "late" | "behind" /time|schedule/
hours_late: NUMBER? _HOUR
minutes_late: NUMBER _MINUTE?
half_hour: "half" _HOUR
wait: _WAIT waiting (_AGAIN? waiting)*
waiting: _AT? STATION (_UNTIL? TIME ("for" trains)? | "for" trains _UNTIL TIME)

// Form F
run_as: (signals _AND?)? _RUN sections limits? (_AND? signals)?
signals: _DISPLAY "green"? _SIGNAL
signals_for: signals (limits "for" engine | "for" engine limits?)
take_down: _TAKE "down" "green"? _SIGNAL _AT STATION
withdrawn: "withdrawn" sections _AT STATION

// Forms G and H
run_extra: _RUN _KIND? _EXTRA (limits | reach)
returning: _RETURN (_TO STATION)?
work: _WORK _EXTRA? _when_and_where
_when_and_where: hours date? limits | limits hours date?
not_protecting: /not|without/ _PROTECT _OVER (DIRECTION (_AND DIRECTION)*)? _EXTRA _TRAIN?
protects: _PROTECT "itself"? (_OVER (trains limits? | _all_trains | _EXTRA _TRAIN?))?
clears: _clear clearing (_AGAIN? clearing)*
_clear: _CLEAR | /keeps?/ _CLEAR
clearing: trains limits? "after" TIME limits?
right_over_all: _right _all_trains _when_and_where?

// Forms J, K, L and M
hold: _HOLD (trains | every_train) (_AT STATION)? ("for" _ORDER)?
release: every_train "may" _GO | "let" (trains | every_train) _GO
every_train: "all" (DIRECTION _TRAIN | _TRAIN DIRECTION?)? | DIRECTION _TRAIN
may_go: "may" _GO
annul_schedule: subject (due | date)? _ANNULLED limits?
due: /due|scheduled/ (_TO "leave" | "out") STATION (_AT? TIME)? date?
annul_order: _order NUMBER ((_AND | _COMMA) _NO? NUMBER)* ("this" "date" | "today")? _ANNULLED
annul_part: "that" /part|portion/ _order NUMBER _reading _AND? (_clause _END)+ _ANNULLED
_order: _ORDER _NO?
_reading: ("reading" | /which|that/ "reads") "follows"?

// The register check, slow orders and the block rules' orders
check: ("all" _which? | _which) _TRAIN "due" _AT? STATION _before TIME _gone (/except|excepting|but/ trains)?
_which: /superior|regular|overdue/ | "first" "class"
_before: ((_AT | "on") "or")? "before" | "by"
_gone: _GONE ((_AND | "or") _GONE)?
slow: (_slow_down | _all_trains? _RUN) NUMBER _mph _posts
_slow_down: _all_trains? (/reduces?|slow/ "speed"? _TO | "do"? "not" "exceed" "speed"? | "speed" "limit")
_mph: "mph" | "m" "p" "h" | /miles?/ "per"? _HOUR
_posts: "between" post _AND post | post _TO post
post: (/mp|mileposts?/ | "m" "p" | "mile" /posts?/?)? MILES | STATION
permissive: "may"? "use" "a"? "permissive" /cards?|block/ _permitted+
_permitted: _restricted | behind | limits | hours | after | until | date
_restricted: _AT "restricted" "speed"
behind: (/behind|following/ | "in" "rear") (trains | "any" _TRAIN)
after: "after" TIME
until: _UNTIL TIME
pass_signal: "may"? _PASS "stop" _SIGNAL _AT STATION _restricted?
station_open: (_office _AT? STATION | STATION _office?) "open"
_office: "block"? /station|office/

_AGAIN: /and|[&]/ // joins repeats of a form; apart from _AND so that a list of trains can end before it
_AND: /and|&/
_ANNULLED: /annull?ed|cancell?ed|void/
_AT: /at|@/
_CLEAR: /clears?|clearing/
_DISPLAY: /displays?|displaying|carry|carries|carrying/
_ENG: /engs?|engines?|motors?|locomotives?/
_ENGINE: /eng|engine|motor|locomotive/
_ENGINES: /engs|engines/
_EXTRA: /extras?|exa?|x/
_GO: /go|proceed/
_GONE: /arrived|left|departed|passed|gone/
_HAVING: /with|having/
_HOLD: /holds?|holding|keeps?/
_HOUR: /hours?|hrs?/
_KIND: /passenger|psgr|freight|frt/
_MEET: /meets?|meeting/
_MINUTE: /mins?|minutes?/
_NO: /nos?|numbers?|nr|num/
_ORDER: /orders?/
_OVER: /over|against/
_PASS: /pass|passes/
_PROTECT: /protects?|protecting|protection|flagging/
_RETURN: /returns?|returning/
_RIGHT: /rights?/
_RUN: /runs?/
_SECTION: /sections?|sec/
_SIDING: /siding|sidetrack/
_SIGNAL: /signals?|sigs?/
_TAKE: /takes?|taking/
_TO: "to"
_TRACK: /track|trk/
_TRAIN: /trains?/
_UNTIL: /until|till?/
_WAIT: /waits?/
WEEKDAY: /(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?/
_WORK: /works?|wk/
_YEAR: /(18|19|20)\d\d/
"""


@cache
def order_parser() -> Lark:
    # Every token is kept, so that an error in any clause has a word to point at.
    return Lark(GRAMMAR, parser="lalr", lexer="basic", start=["order", "one_train"], keep_all_tokens=True)
