from django.db import migrations, models


def text_column(name: str, kind: str, field: models.Field[str, str]) -> migrations.RunSQL:
    """For `AddField`, Django would have SQLite copy the whole table."""
    return migrations.RunSQL(
        f"ALTER TABLE planning_condition ADD COLUMN {name} {kind} NOT NULL DEFAULT ''",
        f"ALTER TABLE planning_condition DROP COLUMN {name}",
        state_operations=[migrations.AddField("condition", name, field)],
    )


class Migration(migrations.Migration):
    dependencies = [("planning", "0014_retry_failed_alerts"), ("fleet", "0014_fill_search_text")]
    operations = [
        text_column("search_text", "text", models.TextField(default="")),
        text_column("peers", "text", models.TextField(default="")),
        text_column("currency", "varchar(3)", models.CharField(default="", max_length=3)),
        migrations.AddField(
            "condition", "cost", models.DecimalField(decimal_places=2, max_digits=12, null=True)
        ),
    ]
