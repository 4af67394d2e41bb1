"""A block station's paperwork. Every row is written from the log, and can be written from it again.

A `station` is its place in the district's list, and times are railroad time.
"""

from django.db import models

from blockdesk.games.models import Game


class BlockStation(models.Model):
    """An office, and who last signed for it."""

    game = models.ForeignKey(Game, models.CASCADE, related_name="+", db_index=False)
    station = models.PositiveSmallIntegerField()
    name = models.TextField()
    signalman = models.TextField(blank=True)
    is_open = models.BooleanField(default=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["game", "station"], name="one_row_a_station")]


class WireMessage(models.Model):
    """A message as one end wrote it down. Each end has its own row, so that its wire is one short query."""

    game = models.ForeignKey(Game, models.CASCADE, related_name="+", db_index=False)
    station = models.PositiveSmallIntegerField()
    side = models.SmallIntegerField()  # the heading in which the wire leaves the station
    sequence = models.BigIntegerField()
    time = models.BigIntegerField()
    received = models.BooleanField()
    speaker = models.TextField()
    text = models.TextField()
    words = models.TextField(blank=True)  # what a code means

    class Meta:
        indexes = [models.Index(fields=["game", "station", "side", "sequence"], name="messages_by_wire")]


class BlockRecord(models.Model):
    """One line of the block record (Rule 315): a train, or with no heading a note about the station."""

    game = models.ForeignKey(Game, models.CASCADE, related_name="+", db_index=False)
    station = models.PositiveSmallIntegerField()
    sequence = models.BigIntegerField()  # of the entry that began the line
    time = models.BigIntegerField()
    run = models.TextField()  # the train's id
    train = models.TextField(blank=True)
    engine = models.PositiveIntegerField(null=True)
    heading = models.SmallIntegerField(default=0)

    rear_code = models.TextField(blank=True)
    rear_given = models.BigIntegerField(null=True)
    rear_entered = models.BigIntegerField(null=True)
    rear_cleared = models.BigIntegerField(null=True)
    rear_names = models.TextField(blank=True)

    arrived = models.BigIntegerField(null=True)
    departed = models.BigIntegerField(null=True)
    markers = models.BigIntegerField(null=True)

    advance_code = models.TextField(blank=True)
    advance_given = models.BigIntegerField(null=True)
    advance_entered = models.BigIntegerField(null=True)
    advance_cleared = models.BigIntegerField(null=True)
    advance_names = models.TextField(blank=True)

    remarks = models.TextField(blank=True)  # each ends with a space

    class Meta:
        constraints = [models.UniqueConstraint(fields=["game", "station", "run"], name="one_line_a_train")]
        indexes = [models.Index(fields=["game", "station", "time", "sequence"], name="record_by_time")]


class Card(models.Model):
    """The file copy of a card (Rule 317(b))."""

    game = models.ForeignKey(Game, models.CASCADE, related_name="+", db_index=False)
    station = models.PositiveSmallIntegerField()
    sequence = models.BigIntegerField()
    time = models.BigIntegerField()
    form = models.CharField(max_length=1)
    letter = models.TextField(blank=True)
    run = models.TextField()
    train = models.TextField()
    at = models.TextField()
    to = models.TextField(blank=True)
    siding = models.TextField(blank=True)
    trains = models.TextField(blank=True)  # in the block; on a clearance, excepted
    orders = models.TextField(blank=True)
    made_complete = models.BigIntegerField(null=True)
    trainmaster = models.TextField(blank=True)
    signalman = models.TextField()
    hand_in = models.BooleanField(default=False)
    taken_back = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["game", "station", "sequence"], name="cards_by_station"),
            models.Index(fields=["game", "station", "run"], name="cards_by_train"),
        ]
