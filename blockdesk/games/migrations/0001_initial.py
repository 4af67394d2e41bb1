import django.db.models.deletion
from django.db import migrations, models

import blockdesk.games.models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Game",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(default=blockdesk.games.models.new_key, max_length=20, unique=True)),
                (
                    "code",
                    models.CharField(default=blockdesk.games.models.new_code, max_length=12, unique=True),
                ),
                (
                    "host_secret",
                    models.CharField(default=blockdesk.games.models.new_secret, max_length=40, unique=True),
                ),
                (
                    "watch_secret",
                    models.CharField(default=blockdesk.games.models.new_secret, max_length=40, unique=True),
                ),
                ("title", models.TextField()),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("purpose", models.CharField(default="game", max_length=20)),
                ("kiosk", models.BooleanField(default=False)),
                ("notes", models.JSONField(default=dict)),
                ("district", models.TextField()),
                ("setup", models.TextField()),
                ("revision", models.BigIntegerField(default=0)),
                ("sequence", models.BigIntegerField(default=0)),
                ("anchor", models.FloatField(default=0)),
                ("since", models.FloatField(default=0)),
                ("running_at", models.PositiveSmallIntegerField(default=0)),
                ("rate", models.PositiveSmallIntegerField(default=4)),
                ("paused", models.BooleanField(default=False)),
                ("slow_for_people", models.BooleanField(default=False)),
                ("keep_running", models.BooleanField(default=False)),
                ("watched", models.FloatField(default=0)),
                ("seen", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="Player",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("browser", models.CharField(db_index=True, max_length=32)),
                ("name", models.CharField(blank=True, max_length=40)),
                ("is_host", models.BooleanField(default=False)),
                ("plays", models.BooleanField(default=False)),
                ("watches", models.BooleanField(default=False)),
                (
                    "game",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="players", to="games.game"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Seat",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("covered", models.BooleanField(default=False)),
                (
                    "game",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="seats", to="games.game"
                    ),
                ),
                (
                    "player",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="seats", to="games.player"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sequence", models.BigIntegerField()),
                ("data", models.BinaryField()),
                (
                    "game",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="snapshots",
                        to="games.game",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sequence", models.BigIntegerField()),
                ("format", models.PositiveSmallIntegerField(default=1)),
                ("time", models.BigIntegerField()),
                ("seat", models.TextField()),
                ("event", models.TextField()),
                ("command", models.CharField(max_length=32, null=True)),
                (
                    "game",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="log",
                        to="games.game",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("game", "sequence"), name="one_entry_a_sequence"),
                    models.UniqueConstraint(
                        condition=models.Q(("command__isnull", False)),
                        fields=("game", "command"),
                        name="a_tap_acts_once",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="player",
            constraint=models.UniqueConstraint(fields=("game", "browser"), name="one_player_a_browser"),
        ),
        migrations.AddConstraint(
            model_name="seat",
            constraint=models.UniqueConstraint(fields=("game", "name"), name="one_holder_a_seat"),
        ),
        migrations.AddConstraint(
            model_name="snapshot",
            constraint=models.UniqueConstraint(fields=("game", "sequence"), name="one_snapshot_a_sequence"),
        ),
    ]
