from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("places", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="token",
            name="connects",
            field=models.BooleanField(
                default=True, help_text="Whether it may fetch connections, with their passwords."
            ),
        ),
    ]
