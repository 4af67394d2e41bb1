from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("games", "0003_ended"),
    ]

    operations = [
        migrations.AddField(
            model_name="snapshot",
            name="release",
            field=models.CharField(default="", max_length=32),
        ),
    ]
