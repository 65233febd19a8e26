from django.db import migrations

from registry.history.append_only import append_only


class Migration(migrations.Migration):
    dependencies = [("treasury", "0001_initial")]
    operations = [append_only("treasury_bankfile"), append_only("treasury_dispatch")]
