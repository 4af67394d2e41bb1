from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("games", "0002_agenda"),
    ]

    operations = [
        migrations.AddField(
            model_name="game",
            name="ended",
            field=models.BooleanField(default=False),
        ),
    ]
